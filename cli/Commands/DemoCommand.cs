using System.CommandLine;
using System.Net;
using System.Net.Http.Json;
using RailFunctions.Cli.Emulator;
using RailFunctions.Cli.Hosting;
using RailFunctions.Core;
using RailFunctions.Core.Analyses;
using RailFunctions.Core.Planning;
using RailFunctions.Functions.Http;
using RailFunctions.Functions.Storage;

namespace RailFunctions.Cli.Commands;

/// <summary>Uses the product as a user would: files go into the inbox, and everything else comes over HTTP.</summary>
internal sealed class DemoCommand(HttpClient http, string folder, CancellationToken stop)
{
    /// <summary>Made up, so that the papers' samples have dates and the plan has something to weigh.</summary>
    private const string NetworkSettings = """
        {
          "lubricator": { "usageKmPerDay": 40, "distanceRunDate": "TODAY" },
          "wheel-wear": { "usageKmPerDay": 450, "distanceRunDate": "TODAY" },
          "network": {
            "tamping": { "cost": 4000, "monthlyCapacity": 1 },
            "grinding": { "cost": 2500, "monthlyCapacity": 2 },
            "reprofiling": { "cost": 900 },
            "replacement": { "cost": 60, "overdueCostPerMonth": 500 }
          }
        }
        """;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly Dictionary<string, string> reports = [];
    private readonly HashSet<string> said = [];

    public static Command Create()
    {
        var folder = new Option<string>("--out")
        {
            Description = "Where to save the reports.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "railfn-demo",
        };
        var command = new Command("demo", "Start everything, drop the samples into the inbox and show the results.")
        {
            folder,
        };
        command.SetAction(
            async (parsed, stop) =>
            {
                DirectoryInfo data = Directory.CreateTempSubdirectory("railfn-demo-");
                try
                {
                    Console.Error.WriteLine("Starting Azurite and the app.");
                    await using Azurite azurite = await Azurite.StartAsync(data.FullName, stop);
                    await using LocalHost host = await LocalHost.StartAsync(azurite.ConnectionString, port: 0, stop);
                    using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
                    {
                        BaseAddress = host.Api,
                    };
                    await new DemoCommand(
                        http,
                        Directory.CreateDirectory(parsed.GetRequiredValue(folder)).FullName,
                        stop
                    ).RunAsync(StorageAccount.From(azurite.ConnectionString));
                    return ExitCode.Done;
                }
                finally
                {
                    data.Delete(recursive: true);
                }
            }
        );
        return command;
    }

    private async Task RunAsync(StorageAccount account)
    {
        string today = Prose.Date(DateOnly.FromDateTime(DateTime.UtcNow));
        using var settings = new StringContent(NetworkSettings.Replace("TODAY", today, StringComparison.Ordinal));
        (await http.PutAsync("settings", settings, stop)).EnsureSuccessStatusCode();

        // Each folder of samples is one asset. The real measurements come last, where the eye lands.
        Dictionary<string, SourceFile[]> samples = Directory
            .GetDirectories(Path.Combine(AppContext.BaseDirectory, "samples"))
            .OrderBy(path => Path.GetFileName(path) == "lubricator")
            .ThenBy(path => path, StringComparer.Ordinal)
            .ToDictionary(
                path => Path.GetFileName(path),
                path => UserFiles.Open(Directory.GetFiles(path).Order(StringComparer.Ordinal))
            );
        foreach ((string asset, SourceFile[] files) in samples)
        {
            await DropCommand.DropAsync(account, asset, files, stop);
            Say($"{asset}: dropped {Prose.List(files.Select(file => file.Name), most: 3)}");
        }

        AssetView[] assets = await Task.WhenAll(samples.Select(sample => FollowAsync(sample.Key, sample.Value.Length)));
        foreach (AssetView asset in assets)
        {
            foreach (CurrentView current in asset.Current)
            {
                AnalysisResult result = await GetAsync<AnalysisResult>(current.Result);
                string report = Path.Combine(
                    folder,
                    asset.Current.Count == 1 ? $"{asset.Name}.html" : $"{asset.Name}-{current.Analysis}.html"
                );
                await File.WriteAllBytesAsync(report, await http.GetByteArrayAsync(current.Report, stop), stop);
                reports[current.Report] = Path.GetFileName(report);
                Console.WriteLine();
                ResultText.Write(result);
                Console.WriteLine($"  Report, with {Prose.Count(result.Warnings.Count, "warning")}: {report}");
            }
        }

        await ReassessAsync();
    }

    private async Task ReassessAsync()
    {
        using HttpResponseMessage started = (
            await http.PostAsync("reassessments", null, stop)
        ).EnsureSuccessStatusCode();
        for (DateTime deadline = DateTime.UtcNow + Patience; ; await Task.Delay(300, stop))
        {
            ReassessmentView seen = await GetAsync<ReassessmentView>(started.Headers.Location!.OriginalString);
            if (seen.Status == RunStatus.Completed)
            {
                break;
            }

            if (seen.Failure is not null || DateTime.UtcNow > deadline)
            {
                throw new CommandException(seen.Failure ?? "The reassessment didn't finish.");
            }
        }

        Console.WriteLine("\nThe network, most urgent first, with made-up rates of use and costs");
        foreach (RankedAsset asset in (await GetAsync<NetworkView>("network")).Assets)
        {
            string next =
                asset is { Action: Work work, LatestDate: DateOnly latest }
                    ? $"{Json.Word(work)} by {Prose.Date(latest)}"
                : asset.Reasons.Count > 0 ? "no dates"
                : "beyond the horizon";
            Console.WriteLine($"  {asset.Rank}. {asset.Asset,-18} {asset.Mechanism,-13} {next}");
        }

        // The saved page points to the saved reports, since the service is about to stop.
        string dashboard = Path.Combine(folder, "dashboard.html"),
            page = await http.GetStringAsync("dashboard", stop);
        await File.WriteAllTextAsync(
            dashboard,
            reports.Aggregate(page, (html, report) => html.Replace(report.Key, report.Value, StringComparison.Ordinal)),
            stop
        );
        Console.WriteLine($"  Dashboard: {dashboard}");
    }

    /// <summary>Waits until every file is accepted and every current result uses them all.</summary>
    private async Task<AssetView> FollowAsync(string name, int files)
    {
        for (DateTime deadline = DateTime.UtcNow + Patience; DateTime.UtcNow < deadline; await Task.Delay(300, stop))
        {
            using HttpResponseMessage response = await http.GetAsync(Links.Asset(name), stop);
            if (response.StatusCode == HttpStatusCode.NotFound)
            {
                continue;
            }

            AssetView asset = (
                await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<AssetView>(Json.Public, stop)
            )!;
            if (asset.Files.SelectMany(file => file.Problems).FirstOrDefault() is { } problem)
            {
                throw new CommandException(problem.Message);
            }

            if (asset.Files.Count(file => file.Status == FileStatus.Accepted) == files)
            {
                Say($"{name}: accepted {Prose.Count(files, "file")}");
                string[] waiting =
                [
                    .. asset
                        .Analyses.Select(each => each.LatestRunId)
                        .OfType<string>()
                        .Except(asset.Current.Select(each => each.RunId)),
                ];
                if (waiting.Length == 0)
                {
                    return asset;
                }

                await ShowProgressAsync(waiting[0]);
            }
        }

        throw new CommandException($"The sample {name} didn't finish within {Patience.TotalMinutes} minutes.");
    }

    private async Task ShowProgressAsync(string id)
    {
        RunView run = await GetAsync<RunView>(Links.Run(id));
        if (run.Status == RunStatus.Failed)
        {
            throw new CommandException($"{run.Asset}: {run.Problems[0].Message}");
        }

        if (run is { Status: RunStatus.Running, Progress: { } progress })
        {
            Say($"{run.Asset}: {run.Analysis}, stage {progress.StageNumber} of {progress.Stages}, {progress.Stage}");
        }
    }

    private async Task<T> GetAsync<T>(string link) => (await http.GetFromJsonAsync<T>(link, Json.Public, stop))!;

    private void Say(string line)
    {
        lock (said)
        {
            if (said.Add(line))
            {
                Console.Error.WriteLine(line);
            }
        }
    }
}
