using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace RailFunctions.App.Tests.Resilience;

/// <summary>Loopback ports that pass everything on to the test's own Azurite, and can be cut.</summary>
internal sealed partial class Wire : IDisposable
{
    private readonly List<TcpListener> listeners = [];
    private CancellationTokenSource connected = new();

    public Wire(string connectionString) =>
        ConnectionString = Port().Replace(connectionString, port => $"{Listen(int.Parse(port.ValueSpan, null))}");

    public string ConnectionString { get; }

    public void Cut() => connected.Cancel();

    public void Mend() => Interlocked.Exchange(ref connected, new CancellationTokenSource());

    public void Dispose()
    {
        connected.Cancel();
        listeners.ForEach(listener => listener.Dispose());
    }

    [GeneratedRegex(@"(?<=127\.0\.0\.1:)\d+")]
    private static partial Regex Port();

    private int Listen(int target)
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listeners.Add(listener);
        listener.Start();
        _ = Task.Run(async () =>
        {
            while (listener.Server.IsBound)
            {
                _ = PassAsync(await listener.AcceptTcpClientAsync(), target, connected.Token);
            }
        });
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static async Task PassAsync(TcpClient near, int target, CancellationToken cut)
    {
        using (near)
        {
            using var far = new TcpClient { NoDelay = true };
            near.NoDelay = true;
            await far.ConnectAsync(IPAddress.Loopback, target, cut);
            await Task.WhenAny(
                near.GetStream().CopyToAsync(far.GetStream(), cut),
                far.GetStream().CopyToAsync(near.GetStream(), cut)
            );
        }
    }
}
