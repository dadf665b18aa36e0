namespace RailFunctions.Core.Measurements;

/// <summary>One row of a maintenance file. Without a stretch it applies to the whole asset.</summary>
internal sealed record Maintenance(DateOnly Date, string Action, double? FromM, double? ToM, double? RemovedAreaMm2)
{
    /// <summary>
    /// The work of the given actions, in order of date. Renewal resets everything, so it is always included.
    /// </summary>
    public static Maintenance[] In(IEnumerable<Table> tables, string action) =>
        [
            .. tables
                .SelectMany(table =>
                    Enumerable
                        .Range(0, table.RowCount)
                        .Select(row => new Maintenance(
                            table.DateOf(row)!.Value,
                            table.Choice(Columns.Action, row)!,
                            table.Optional(Columns.From, row),
                            table.Optional(Columns.To, row),
                            table.Optional(Columns.RemovedArea, row)
                        ))
                )
                .Where(work => work.Action == action || work.Action == "renewal")
                .Distinct()
                .OrderBy(work => work.Date),
        ];

    /// <summary>The work reached at least half of a stretch, or either of the two has no ends.</summary>
    public bool Covers(double? fromM, double? toM)
    {
        if (fromM is not double from || toM is not double to)
        {
            return true;
        }

        double a = FromM ?? double.NegativeInfinity,
            b = ToM ?? double.PositiveInfinity;
        return Math.Min(to, Math.Max(a, b)) - Math.Max(from, Math.Min(a, b)) >= (to - from) / 2;
    }
}
