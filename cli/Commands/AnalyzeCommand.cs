using System.CommandLine;
using RailFunctions.Core;
using RailFunctions.Core.Analyses;
using RailFunctions.Core.Analyses.Settings;
using RailFunctions.Core.Measurements;
using RailFunctions.Functions.Reports;
using RailFunctions.Functions.Runs;

namespace RailFunctions.Cli.Commands;

internal static class AnalyzeCommand
{
    public static Command Create()
    {
        var name = new Argument<string>("ANALYSIS")
        {
            Description = Prose.List(Catalogue.All.Select(each => each.Name), "or"),
        };
        Argument<string[]> paths = UserFiles.Argument("Measurement files.");
        Option<string> settingsFile = UserFiles.SettingsOption();
        var assignments = new Option<string[]>("--set")
        {
            Description = "One setting, as JSON or plain text.",
            HelpName = "KEY=VALUE",
        };
        var asset = new Option<string>("--asset")
        {
            Description = "The asset's name, and its rows where a file covers several.",
        };
        var json = new Option<bool>("--json") { Description = "Print only the result, as JSON." };
        var folder = new Option<string>("--out")
        {
            Description = "Save result.json and report.html here.",
            HelpName = "DIR",
        };
        var command = new Command("analyze", "Run one analysis, with no storage.")
        {
            name,
            paths,
            settingsFile,
            assignments,
            asset,
            json,
            folder,
        };
        command.SetAction(parsed =>
        {
            Analysis analysis = Catalogue.Named(parsed.GetRequiredValue(name));
            SourceFile[] files = UserFiles.Open(parsed.GetRequiredValue(paths));
            SettingsLayer settings = (parsed.GetValue(assignments) ?? []).Aggregate(
                UserFiles.Settings(files, parsed.GetValue(settingsFile)),
                (lower, assignment) => SettingsText.Assignment(analysis, assignment).Over(lower)
            );
            Outcome outcome = new ThreadedRun(analysis, settings)
            {
                Asset = parsed.GetValue(asset) is string given ? Names.Checked(given, "asset") : null,
                Starting = Console.IsErrorRedirected ? null : stage => Console.Error.WriteLine($"{stage.Name}…"),
            }.Run(UserFiles.Measurements(files));

            ResultText.Warn(outcome.Result.Warnings);
            if (parsed.GetValue(json))
            {
                Console.WriteLine(outcome.Result.ToJson());
            }
            else
            {
                ResultText.Write(outcome.Result);
            }

            if (parsed.GetValue(folder) is string directory)
            {
                Save(outcome, directory);
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static void Save(Outcome outcome, string directory)
    {
        directory = Directory.CreateDirectory(directory.Length == 0 ? "." : directory).FullName;
        File.WriteAllText(Path.Combine(directory, RunWorkspace.ResultFile), outcome.Result.ToJson());
        File.WriteAllText(Path.Combine(directory, RunWorkspace.ReportFile), HtmlReport.Render(outcome));
        Console.Error.WriteLine($"Report: {Path.Combine(directory, RunWorkspace.ReportFile)}");
    }
}
