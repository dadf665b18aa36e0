using RailFunctions.Core.Analyses;
using RailFunctions.Core.Measurements;

namespace RailFunctions.Core.WheelWear;

/// <summary>Where the wheel stands since it was last reprofiled, and what its inspections have shown.</summary>
/// <param name="Inspections">From every period, each counted from the reprofiling before it.</param>
/// <param name="Latest">The last inspection of the present period.</param>
/// <param name="Date">The day on which the wheel had run <paramref name="DistanceRunKm"/>.</param>
internal sealed record WheelHistory(
    (double Km, double VolumeMm3)[] Inspections,
    (double Km, double VolumeMm3)? Latest,
    double DistanceRunKm,
    DateOnly? Date,
    double? KmPerDay
)
{
    public static WheelHistory From(RunContext run, IReadOnlyList<Duty> duties, Caveats caveats)
    {
        var settings = run.Settings<WheelWearSettings>();
        DateOnly[] reprofiled =
        [
            .. Maintenance.In(run.Tables(Kind.Maintenance), "reprofiling").Select(work => work.Date).Distinct(),
        ];
        Inspection[] rows =
        [
            .. run.Tables(Kind.WheelInspection)
                .SelectMany(table =>
                    Enumerable
                        .Range(0, table.RowCount)
                        .Select(row => new Inspection(
                            table.DateOf(row),
                            table[Columns.Distance, row],
                            table[Columns.WearVolume, row]
                        ))
                )
                .Distinct(),
        ];
        if (reprofiled.Length > 0 && rows.Any(row => row.Date is null))
        {
            caveats.Warn(
                "maintenance-not-placed",
                "Inspections without a date were taken to come after the last reprofiling."
            );
        }

        Inspection[][] periods = Periods(rows, reprofiled);
        Inspection? last = periods[^1].LastOrDefault();
        if (
            periods.Any(period =>
                period.Zip(period.Skip(1)).Any(pair => pair.Second.VolumeMm3 < pair.First.VolumeMm3 / 2)
            )
        )
        {
            caveats.Warn(
                "probable-reprofiling",
                "The worn volume falls by over half between two inspections. If the wheel was reprofiled, say when in "
                    + "a maintenance file."
            );
        }

        // A day's inspection is of the wheel as it came in, but its duty is of the wheel as it left.
        Duty[] since = [.. duties.Where(duty => reprofiled.Length == 0 || duty.Date >= reprofiled[^1])];
        double distanceKm = settings.DistanceRunKm ?? last?.Km ?? since.Sum(duty => duty.DistanceKm);
        if (duties.Count + rows.Length > 0)
        {
            caveats.AssumeUnlessSet(
                nameof(settings.DistanceRunKm),
                $"The wheel has run {Prose.Number(distanceKm)} km since it was new or reprofiled, going by its "
                    + (
                        last is not null ? "last inspection"
                        : since.Length > 0 ? "duties"
                        : "maintenance file"
                    )
            );
        }

        DateOnly? date =
            settings.DistanceRunKm is not null ? null
            : last is not null ? last.Date
            : since.Max(duty => duty.Date) ?? (reprofiled is [.., var day] ? day : null);
        return new WheelHistory(
            [.. periods.SelectMany(period => period).Where(row => row.Km > 0).Select(row => (row.Km, row.VolumeMm3))],
            last is null ? null : (last.Km, last.VolumeMm3),
            distanceKm,
            settings.DistanceRunDate ?? date,
            settings.UsageKmPerDay ?? MeasuredUsage(periods)
        );
    }

    /// <summary>
    /// The inspections between reprofilings, with an odometer that ran on through one set back to zero there.
    /// </summary>
    private static Inspection[][] Periods(Inspection[] rows, DateOnly[] reprofiled)
    {
        ILookup<int, Inspection> byPeriod = rows.OrderBy(row => (row.Km, row.VolumeMm3))
            .ToLookup(row => reprofiled.Count(day => !(row.Date <= day)));
        var periods = new Inspection[reprofiled.Length + 1][];
        Inspection? before = null;
        for (int period = 0; period < periods.Length; period++)
        {
            Inspection? first = byPeriod[period].FirstOrDefault();
            double origin =
                first is { Date: DateOnly after } && before is { Date: DateOnly earlier } && first.Km > before.Km
                    ? double.Lerp(
                        before.Km,
                        first.Km,
                        (double)(reprofiled[period - 1].DayNumber - earlier.DayNumber)
                            / (after.DayNumber - earlier.DayNumber)
                    )
                    : 0;
            periods[period] = [.. byPeriod[period].Select(row => row with { Km = row.Km - origin })];
            before = byPeriod[period].LastOrDefault() ?? before;
        }

        return periods;
    }

    private static double? MeasuredUsage(Inspection[][] periods) =>
        periods
            .Select(period =>
                period.Where(row => row.Date is not null).ToArray() is [var first, .., var last]
                && last.Date > first.Date
                && last.Km > first.Km
                    ? (last.Km - first.Km) / (last.Date.Value.DayNumber - first.Date.Value.DayNumber)
                    : (double?)null
            )
            .LastOrDefault(rate => rate is not null);

    private sealed record Inspection(DateOnly? Date, double Km, double VolumeMm3);
}
