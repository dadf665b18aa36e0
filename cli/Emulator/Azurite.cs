using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace RailFunctions.Cli.Emulator;

/// <summary>An Azurite process of our own, on free loopback ports and with its telemetry off.</summary>
internal sealed partial class Azurite : IAsyncDisposable
{
    /// <summary>The emulator's account, whose key Microsoft publishes. It is no secret.</summary>
    private const string Account = "devstoreaccount1";
    private const string AccountKey =
        "Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw==";

    private static readonly string[] Services = ["Blob", "Queue", "Table"];
    private static readonly TimeSpan LongestStart = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(30);

    private readonly Process process;
    private readonly FileStream folderLock;
    private readonly ConcurrentDictionary<string, string> endpoints = new();
    private readonly ConcurrentQueue<string> errors = new();
    private readonly TaskCompletionSource listening = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private Azurite(string node, string script, string folder)
    {
        folderLock = Lock(folder);
        var start = new ProcessStartInfo(
            node,
            [
                Path.Combine(AppContext.BaseDirectory, "Emulator", "launch-azurite.cjs"),
                script,
                "--location",
                folder,
                "--silent",
                "--skipApiVersionCheck",
                "--disableTelemetry",
                .. Services
                    .Select(service => service.ToLowerInvariant())
                    .SelectMany<string, string>(service => [$"--{service}Host", "127.0.0.1", $"--{service}Port", "0"]),
            ]
        )
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Remove("AZURITE_ACCOUNTS");
        start.Environment.Remove("AZURITE_DB");
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Hear(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => Remember(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        Exited = process.WaitForExitAsync();
    }

    public string ConnectionString =>
        $"DefaultEndpointsProtocol=http;AccountName={Account};AccountKey={AccountKey};"
        + string.Join(';', Services.Select(service => $"{service}Endpoint={endpoints[service]}/{Account}"));

    public Task Exited { get; }

    public string LastWords => string.Join('\n', errors).Trim();

    /// <param name="folder">Holds its data from one start to the next.</param>
    public static async Task<Azurite> StartAsync(string folder, CancellationToken stop)
    {
        var azurite = new Azurite(
            AzuritePackage.Node,
            await AzuritePackage.InstallAsync(stop),
            Directory.CreateDirectory(folder).FullName
        );
        if (
            await Task.WhenAny(azurite.listening.Task, azurite.Exited, Task.Delay(LongestStart, stop))
            == azurite.listening.Task
        )
        {
            return azurite;
        }

        await azurite.DisposeAsync();
        stop.ThrowIfCancellationRequested();
        throw new CommandException($"Azurite didn't start. It needs Node.js 20 or later.\n{azurite.LastWords}");
    }

    /// <summary>Asks first, because Azurite saves its metadata only every few seconds.</summary>
    public async ValueTask DisposeAsync()
    {
        process.StandardInput.Close();
        if (await Task.WhenAny(Exited, Task.Delay(LongestStop)) != Exited)
        {
            process.Kill();
            await Exited;
        }

        process.Dispose();
        await folderLock.DisposeAsync();
    }

    /// <summary>Two emulators on one folder would overwrite each other's data.</summary>
    private static FileStream Lock(string folder)
    {
        try
        {
            return File.Open(
                Path.Combine(folder, "railfn.lock"),
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None
            );
        }
        catch (IOException)
        {
            throw new CommandException(
                $"Another 'railfn serve' is using the data in {folder}. Stop it, or choose another --data."
            );
        }
    }

    [GeneratedRegex(@"Azurite (\w+) service is successfully listening at (\S+)")]
    private static partial Regex Listening();

    private void Hear(string line)
    {
        if (
            Listening().Match(line) is { Success: true } said
            && endpoints.TryAdd(said.Groups[1].Value, said.Groups[2].Value)
            && endpoints.Count == Services.Length
        )
        {
            listening.TrySetResult();
        }
    }

    private void Remember(string error)
    {
        errors.Enqueue(error);
        if (errors.Count > 10)
        {
            errors.TryDequeue(out _);
        }
    }
}
