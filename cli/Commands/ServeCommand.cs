using System.CommandLine;
using RailFunctions.Cli.Emulator;
using RailFunctions.Cli.Hosting;
using RailFunctions.Core.Measurements;
using RailFunctions.Functions.Storage;

namespace RailFunctions.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create()
    {
        var port = new Option<int>("--port")
        {
            Description = "On 127.0.0.1; 0 takes a free one.",
            DefaultValueFactory = _ => 7071,
        };
        var data = new Option<string>("--data")
        {
            Description = "Where Azurite keeps its data.",
            HelpName = "DIR",
            DefaultValueFactory = _ => ".railfn",
        };
        var command = new Command(
            "serve",
            $"Run the app, on the storage in {StorageAccount.Setting} or else on Azurite."
        )
        {
            port,
            data,
        };
        command.SetAction((parsed, stop) => ServeAsync(parsed.GetValue(port), parsed.GetRequiredValue(data), stop));
        return command;
    }

    public static string? ConfiguredStorage() =>
        Environment.GetEnvironmentVariable(StorageAccount.Setting) is { Length: > 0 } text ? text : null;

    private static async Task<int> ServeAsync(int port, string data, CancellationToken stop)
    {
        if (port is < 0 or > ushort.MaxValue)
        {
            throw new InputException($"The port must be from 0 to {ushort.MaxValue}.");
        }

        LocalHost.CheckPortIsFree(port);
        await using Azurite? azurite = ConfiguredStorage() is null ? await Azurite.StartAsync(data, stop) : null;
        await using LocalHost host = await LocalHost.StartAsync(
            azurite?.ConnectionString ?? ConfiguredStorage()!,
            port,
            stop
        );
        using IDisposable? note = azurite is null ? null : ServeNote.Leave(host.Api.Port, azurite.ConnectionString);

        // A connection string that the user gave holds a real key, so only Azurite's is ever shown or saved.
        if (azurite is not null)
        {
            Console.WriteLine($"{StorageAccount.Setting}={azurite.ConnectionString}");
        }

        Console.WriteLine($"Listening on {host.Api}");
        Console.Error.WriteLine(
            $"Drop files with 'railfn drop ASSET FILE...', or open {host.Api}dashboard. Ctrl+C stops."
        );
        await Task.WhenAny(Task.Delay(Timeout.Infinite, stop), azurite?.Exited ?? Task.Delay(Timeout.Infinite, stop));
        return stop.IsCancellationRequested
            ? ExitCode.Done
            : throw new CommandException($"Azurite stopped. {azurite!.LastWords}");
    }
}
