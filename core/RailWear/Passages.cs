using RailFunctions.Core.Analyses;
using RailFunctions.Core.Measurements;

namespace RailFunctions.Core.RailWear;

/// <summary>Some wheels that are alike, by their means: one row of a file, or a bin of many.</summary>
/// <param name="WheelProfile">In lower case, and empty where the file doesn't say.</param>
/// <param name="StiffnessXNPerM">Null where unknown. So is <paramref name="StiffnessYNPerM"/>.</param>
internal readonly record struct Wheels(
    string WheelProfile,
    double Count,
    double AxleLoadT,
    double SpeedKmh,
    double? StiffnessXNPerM,
    double? StiffnessYNPerM
)
{
    public Wheels Plus(in Wheels other)
    {
        double share = other.Count / (Count + other.Count);
        return Count == 0
            ? other
            : new Wheels(
                WheelProfile,
                Count + other.Count,
                AxleLoadT + share * (other.AxleLoadT - AxleLoadT),
                SpeedKmh + share * (other.SpeedKmh - SpeedKmh),
                StiffnessXNPerM + share * (other.StiffnessXNPerM - StiffnessXNPerM),
                StiffnessYNPerM + share * (other.StiffnessYNPerM - StiffnessYNPerM)
            );
    }
}

/// <summary>The rows of a run's wheel-passages files.</summary>
internal static class Passages
{
    public static IEnumerable<Wheels> In(RunContext run)
    {
        (var settings, double usualSpeed) = (run.Settings<RailWearSettings>(), run.Once(Conditions.From).SpeedKmh);
        foreach (Table table in run.Tables(Kind.WheelPassages))
        {
            string[] profiles = [.. table.Labels.GetValueOrDefault(Columns.WheelProfile, []).Select(Spelling.Compact)];
            VehicleType?[] types =
            [
                .. table
                    .Labels.GetValueOrDefault(Columns.VehicleType, [])
                    .Select(name =>
                        settings
                            .VehicleTypes?.FirstOrDefault(each => Spelling.Compact(each.Key) == Spelling.Compact(name))
                            .Value
                    ),
            ];
            double[]?[] columns =
            [
                .. new Column[]
                {
                    Columns.WheelProfile,
                    Columns.VehicleType,
                    Columns.Count,
                    Columns.TrainSpeed,
                    Columns.StiffnessX,
                    Columns.StiffnessY,
                }.Select(table.Values.GetValueOrDefault),
            ];
            double[] loads = table.Values[Columns.AxleLoad];
            for (int row = 0; row < loads.Length; row++)
            {
                VehicleType? type = Cell(columns[1], row) is double index ? types[(int)index] : null;
                if ((Cell(columns[2], row) ?? 1) is > 0 and double count)
                {
                    yield return new Wheels(
                        Cell(columns[0], row) is double profile ? profiles[(int)profile] : "",
                        count,
                        loads[row],
                        settings.SpeedKmh ?? Cell(columns[3], row) ?? usualSpeed,
                        Cell(columns[4], row) ?? type?.StiffnessXNPerM,
                        Cell(columns[5], row) ?? type?.StiffnessYNPerM
                    );
                }
            }
        }
    }

    /// <summary>The days that dated files cover, each day once. Null unless every file has dates.</summary>
    public static double? Days(RunContext run)
    {
        (double First, double End)[] spans =
        [
            .. from table in run.Tables(Kind.WheelPassages)
            let dates = table
                .Values.GetValueOrDefault(Columns.Date, [])
                .Where(double.IsFinite)
                .DefaultIfEmpty(double.NaN)
            select (dates.Min(), dates.Max() + 1),
        ];
        (double days, double reached) = (0, double.MinValue);
        foreach ((double first, double end) in spans.Order())
        {
            (days, reached) = (days + Math.Max(0, end - Math.Max(first, reached)), Math.Max(end, reached));
        }

        // A file without dates leaves NaN. One date alone may label a whole period's counts.
        return days > spans.Length ? days : null;
    }

    private static double? Cell(double[]? column, int row) =>
        column is null || double.IsNaN(column[row]) ? null : column[row];
}
