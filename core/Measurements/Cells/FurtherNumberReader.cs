using RailFunctions.Core.Measurements.Headers;

namespace RailFunctions.Core.Measurements.Cells;

/// <summary>
/// A column that the kind doesn't declare. It is kept if it turns out to hold numbers, and never refused.
/// </summary>
internal sealed class FurtherNumberReader
{
    private static readonly NumberColumn Anything = new("number", Dimension.Ratio, "")
    {
        Possible = new(-1e100, 1e100),
    };

    private readonly ReadingLog log = new("");
    private readonly NumberReader numbers;

    public FurtherNumberReader(int index, HeaderText header, DecimalMarks marks) =>
        numbers = new NumberReader(new Binding(index, header, Anything, new Naming(""), false), Anything, marks, log);

    public Binding Binding => numbers.Binding;

    public void Read(Rows.Row row)
    {
        if (!log.IsFull)
        {
            numbers.Read(row);
        }
    }

    public double[]? Finish(int[] lines) =>
        log.Problems.Count == 0
        && numbers.Finish(lines) is var values
        && log.Problems.Count == 0
        && !values.All(double.IsNaN)
            ? values
            : null;
}
