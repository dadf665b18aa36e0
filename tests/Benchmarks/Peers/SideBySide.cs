using System.Diagnostics;
using System.Text.Json;
using RailFunctions.Core;

namespace RailFunctions.Benchmarks.Peers;

/// <summary>One piece of work, as we do it and as a peer is told of it.</summary>
/// <param name="Task">The peer's function in peers.py, or "kriging" for kriging.R.</param>
/// <param name="Tolerance">For each number of the answer, as a share of the answer's root mean square.</param>
internal sealed record Kernel(
    string Name,
    string Peer,
    double Target,
    string Task,
    object Input,
    Func<double[]> Ours,
    double Tolerance
)
{
    public Action? Prepare { get; init; }
}

/// <summary>Times each kernel and its peer on one thread, by the best of several runs after a warm-up.</summary>
internal static class SideBySide
{
    private const int Turns = 3;

    public static async Task RunAsync(string[] only)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("railfn-peers-");
        Console.WriteLine(
            $"Vectors of {System.Numerics.Vector<double>.Count} doubles.\n\n| Kernel | Peer | Ours (ms) | Peer (ms) | "
                + "Ratio | Target |\n| --- | --- | --- | --- | --- | --- |"
        );
        try
        {
            foreach (
                Kernel kernel in Kernels
                    .All(folder.FullName)
                    .Where(kernel => only.Length == 0 || only.Contains(kernel.Task))
            )
            {
                kernel.Prepare?.Invoke();
                (double seconds, double[] ours) = Time(kernel.Ours);
                Timed peer = await AskPeerAsync(kernel, Path.Combine(folder.FullName, "input.json"));

                // Turns, so that a busy spell on the machine doesn't fall on one side alone.
                for (int turn = 1; turn < Turns && peer.Seconds < 5; turn++)
                {
                    seconds = Math.Min(seconds, Time(kernel.Ours).Seconds);
                    peer = peer with
                    {
                        Seconds = Math.Min(
                            peer.Seconds,
                            (await AskPeerAsync(kernel, Path.Combine(folder.FullName, "input.json"))).Seconds
                        ),
                    };
                }

                double miss =
                        ours.Zip(peer.Answer, (a, b) => Math.Abs(a - b)).Max()
                        / Math.Sqrt(ours.Average(each => each * each)),
                    ratio = peer.Seconds / seconds;
                if (ours.Length != peer.Answer.Length || !(miss <= kernel.Tolerance))
                {
                    throw new InvalidOperationException(
                        $"{kernel.Name}: the answers differ by {miss:G2}: {string.Join(' ', ours.Take(4))} and "
                            + $"{string.Join(' ', peer.Answer.Take(4))}."
                    );
                }

                Console.WriteLine(
                    $"| {kernel.Name} | {kernel.Peer} | {Prose.Number(1000 * seconds)} | "
                        + $"{Prose.Number(1000 * peer.Seconds)} | {ratio:F1}× | "
                        + $"{kernel.Target}×{(ratio < kernel.Target ? ", missed" : "")} |"
                );
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>The same rule as in the peers' scripts. The warm-up lets the runtime finish compiling.</summary>
    public static (double Seconds, T Answer) Time<T>(Func<T> work)
    {
        var clock = Stopwatch.StartNew();
        T answer = work();
        while (clock.Elapsed.TotalSeconds < 2)
        {
            work();
        }

        List<double> times = [];
        while (times.Count < 3 || times.Sum() < 2)
        {
            clock.Restart();
            work();
            times.Add(clock.Elapsed.TotalSeconds);
        }

        return (times.Min(), answer);
    }

    private static async Task<Timed> AskPeerAsync(Kernel kernel, string input)
    {
        await File.WriteAllTextAsync(input, JsonSerializer.Serialize(kernel.Input, Json.BetweenStages));
        string scripts = Path.Combine(AppContext.BaseDirectory, "Peers");
        ProcessStartInfo start =
            kernel.Task == "kriging"
                ? new("Rscript", [Path.Combine(scripts, "kriging.R"), input])
                : new(
                    Environment.GetEnvironmentVariable("RAILFN_PYTHON") ?? "/usr/bin/python3",
                    [Path.Combine(scripts, "peers.py"), kernel.Task, input]
                );
        (
            start.RedirectStandardOutput,
            start.Environment["OPENBLAS_NUM_THREADS"],
            start.Environment["OMP_NUM_THREADS"]
        ) = (true, "1", "1");
        using Process peer = Process.Start(start)!;
        double[] said =
        [
            .. (await peer.StandardOutput.ReadToEndAsync())
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                .Select(word => double.Parse(word, null)),
        ];
        return said is [double seconds, _, ..]
            ? new Timed(seconds, said[1..])
            : throw new InvalidOperationException(
                $"{kernel.Peer} gave no answer. docs/speed.md lists what to install."
            );
    }

    private sealed record Timed(double Seconds, double[] Answer);
}
