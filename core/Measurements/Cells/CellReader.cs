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

    public static bool IsMissing(ReadOnlySpan<char> cell) => MissingWords.Contains(cell);

    public abstract void Read(Row row);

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
