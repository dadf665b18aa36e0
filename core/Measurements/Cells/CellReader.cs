using RailFunctions.Core.Measurements.Headers;
using RailFunctions.Core.Measurements.Rows;

namespace RailFunctions.Core.Measurements.Cells;

/// <summary>
/// Reads one column, in two steps: each cell as it streams past, and then whatever only the whole column can settle.
/// </summary>
internal abstract class CellReader(Binding binding, ReadingLog log)
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingWords = new HashSet<string>(
        [
            "",
            "-",
            "--",
            "–",
            "—",
            "?",
            ".",
            "NA",
            "N/A",
            "N.A.",
            "#N/A",
            "NaN",
            "-NaN",
            "null",
            "none",
            "missing",
            "inf",
            "+inf",
            "-inf",
            "infinity",
            "-infinity",
            "∞",
            "-∞",
            "inv",
            "#DIV/0!",
            "#VALUE!",
            "#NUM!",
            "#REF!",
        ],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    public Binding Binding { get; } = binding;

    protected ReadingLog Log { get; } = log;

    protected ChunkedList<double> Values { get; } = new();

    /// <summary>Of the block last previewed.</summary>
    protected double[] Previewed { get; } = new double[RowBlock.MostRows];

    public static bool IsMissing(ReadOnlySpan<char> cell) => MissingWords.Contains(cell);

    public abstract void Read(Row row);

    /// <summary>
    /// Reads a block's cells up to the first that would teach it something or be refused. That one is left to
    /// <see cref="Read"/>, so that faults are still found line by line.
    /// </summary>
    /// <returns>How many rows it read.</returns>
    public virtual int Preview(RowBlock block, int rows) => 0;

    /// <summary>Keeps the first rows of the preview.</summary>
    public virtual void Keep(int rows) => Values.Add(Previewed.AsSpan(0, rows));

    /// <param name="lines">The line of each row that was read.</param>
    public virtual double[] Finish(int[] lines) => Values.Drain();

    protected void Refuse(string cause, int line) => Log.Refuse(cause, line, Binding.Header.Text);

    /// <summary>Adds a missing value, and refuses the cell unless it says that it is missing.</summary>
    protected void AddUnread(Row row, string expected)
    {
        Values.Add(double.NaN);
        if (!IsMissing(row[Binding.Index]))
        {
            Refuse($"{Prose.Quote(row[Binding.Index])} is not {expected}.", row.Line);
        }
    }
}
