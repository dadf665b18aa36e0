namespace RailFunctions.Core.Measurements.Rows;

/// <summary>The cells of one row, trimmed. A source fills the same row again and again, to allocate nothing.</summary>
internal sealed class Row(ReadingLimits limits)
{
    private readonly (int Start, int Length, bool IsNumber)[] cells = new (int, int, bool)[limits.Columns];
    private readonly char[] text = new char[limits.LineLength];
    private int used;
    private int added;

    public int Line { get; private set; }

    /// <summary>Up to the last cell that holds something, so trailing separators don't count.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<char> this[int index] => index < Count ? text.AsSpan(cells[index].Start, cells[index].Length) : [];

    /// <summary>A workbook held the cell as a number, so its point is a decimal point whatever else the file does.</summary>
    public bool IsNumber(int index) => index < Count && cells[index].IsNumber;

    public void Start(int line) => (Line, Count, added, used) = (line, 0, 0, 0);

    public void Add(ReadOnlySpan<char> cell, bool isNumber = false)
    {
        cell = cell.Trim();
        if (added == cells.Length)
        {
            if (cell.IsEmpty)
            {
                return;
            }

            throw new InputException($"The row has more than the limit of {cells.Length} columns.", line: Line);
        }

        if (!cell.TryCopyTo(text.AsSpan(used)))
        {
            throw LineReader.TooLong(Line, limits);
        }

        cells[added++] = (used, cell.Length, isNumber);
        used += cell.Length;
        Count = cell.IsEmpty ? Count : added;
    }

    public string[] ToStrings() => [.. Enumerable.Range(0, Count).Select(index => this[index].ToString())];
}
