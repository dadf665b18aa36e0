namespace RailFunctions.Core.Measurements.Cells;

/// <summary>
/// What a whole file and its settings show about the decimal mark, for a column that doesn't show it.
/// </summary>
internal sealed class DecimalMarks(DecimalMark? setting, char? separator)
{
    private bool sawPoint;
    private bool sawComma;

    public void Saw(Marking marking)
    {
        sawPoint |= marking == Marking.Point;
        sawComma |= marking == Marking.Comma;
    }

    /// <summary>The mark for a column with <paramref name="open"/> numbers, or null if nothing settles it.</summary>
    public DecimalMark? Settle(bool columnHasPoint, bool columnHasComma, Marking open)
    {
        if (columnHasPoint || columnHasComma)
        {
            return Only(columnHasPoint, columnHasComma) ?? setting;
        }

        // Programs write "1.234" far more often than people group thousands with points, except between semicolons.
        bool pointIsUsual = open == Marking.OpenPoint && separator != ';' && !sawComma;
        return setting ?? Only(sawPoint, sawComma) ?? (pointIsUsual ? DecimalMark.Point : null);
    }

    private static DecimalMark? Only(bool point, bool comma) =>
        point == comma ? null
        : point ? DecimalMark.Point
        : DecimalMark.Comma;
}
