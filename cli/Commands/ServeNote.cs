using System.Net;
using System.Net.Sockets;
using RailFunctions.Cli.Emulator;

namespace RailFunctions.Cli.Commands;

/// <summary>A file, named for its port, by which <c>drop</c> finds the Azurite of a running <c>serve</c>.</summary>
internal sealed class ServeNote(string path) : IDisposable
{
    private static string Folder => Directory.CreateDirectory(Path.Combine(AzuritePackage.Home, "serving")).FullName;

    public static ServeNote Leave(int port, string connectionString)
    {
        string path = Path.Combine(Folder, $"{port}");
        File.WriteAllText(path, connectionString);
        return new ServeNote(path);
    }

    /// <summary>
    /// The connection string of each <c>serve</c> that is still listening, by port. One that was killed left its note.
    /// </summary>
    public static Dictionary<int, string> Running() =>
        Directory
            .GetFiles(Folder)
            .Select(path => (Path: path, Port: int.TryParse(Path.GetFileName(path), out int port) ? port : 0))
            .Where(note => note.Port > 0 && IsListening(note.Port))
            .ToDictionary(note => note.Port, note => File.ReadAllText(note.Path));

    public void Dispose() => File.Delete(path);

    private static bool IsListening(int port)
    {
        try
        {
            using var client = new TcpClient();
            client.Connect(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
