using System.CommandLine;
using RailFunctions.Core;
using RailFunctions.Core.Analyses;
using RailFunctions.Core.Measurements;

namespace RailFunctions.Cli.Commands;

internal static class InspectCommand
{
    public static Command Create()
    {
        Argument<string[]> paths = UserFiles.Argument("Measurement files.");
        Option<string> settingsFile = UserFiles.SettingsOption();
        var command = new Command("inspect", "Show how a file is read.") { paths, settingsFile };
        command.SetAction(parsed =>
        {
            SourceFile[] files = UserFiles.Open(parsed.GetRequiredValue(paths));
            ReadingOptions options = UserFiles.Settings(files, parsed.GetValue(settingsFile)).Reading;
            int code = ExitCode.Done;
            foreach (SourceFile file in UserFiles.Measurements(files))
            {
                Reading reading = MeasurementReader.Read(file.Name, file.Open, options);
                Write(reading);
                code = reading.Table is null ? ExitCode.BadInput : code;
            }

            return code;
        });
        return command;
    }

    private static void Write(Reading reading)
    {
        Console.WriteLine(Prose.Printable(reading.File));
        Line("Format", reading.Format);
        Line("Encoding", reading.Encoding);
        Line("Header", reading.HeaderLine is int line ? $"line {line}" : null);
        Line("Kind", reading.Kind);
        Line("Rows", reading.Table is null ? null : $"{reading.Table.RowCount}");
        Line("Date", reading.Table?.FileDate is DateOnly date ? Prose.Date(date) : null);
        foreach (ColumnReading column in reading.Columns)
        {
            string unit = column.Unit is null ? "" : $" in {column.Unit}";
            Line(
                "Column",
                column.ReadAs is null
                    ? $"{Prose.Quote(column.Header)} ignored"
                    : $"{Prose.Quote(column.Header)}{unit} as {column.ReadAs}{Range(reading.Table, column.ReadAs)}"
            );
        }

        foreach (Warning warning in reading.Warnings)
        {
            Line("Warning", warning.Message);
        }

        foreach (Problem problem in reading.Problems)
        {
            Line("Problem", problem.Message);
        }

        Line("Verdict", reading.Table is null ? "rejected" : "accepted");
    }

    /// <summary>
    /// The least and greatest value as they were read, which is the quickest check on a unit or a date order.
    /// </summary>
    private static string Range(Table? table, string name)
    {
        (Column? column, double[]? all) = table?.Values.FirstOrDefault(each => each.Key.Name == name) ?? default;
        IEnumerable<double> values = all?.Where(value => !double.IsNaN(value)) ?? [];
        return !values.Any()
            ? ""
            : column switch
            {
                NumberColumn => $": {Prose.Number(values.Min(), 9)} to {Prose.Number(values.Max(), 9)}",
                DateColumn => $": {Day(values.Min())} to {Day(values.Max())}",
                ChoiceColumn choice => Tally(choice.Choices),
                _ => Tally(table!.Labels[column!]),
            };

        static string Day(double number) => Prose.Date(DateOnly.FromDayNumber((int)number));

        string Tally(IReadOnlyList<string> words) =>
            ": "
            + Prose.List(
                values.CountBy(index => words[(int)index]).Select(each => $"{each.Value} {Prose.Quote(each.Key)}"),
                most: 5
            );
    }

    private static void Line(string label, string? text)
    {
        if (text is not null)
        {
            Console.WriteLine($"  {label,-9} {Prose.Printable(text)}");
        }
    }
}
