using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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

    public ReadOnlySpan<char> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => index < Count ? text.AsSpan(cells[index].Start, cells[index].Length) : [];
    }

    /// <summary>
    /// A workbook held the cell as a number, so its point is a decimal point whatever else the file does.
    /// </summary>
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

    /// <summary>Takes a whole line that has no quotes in one go, which is nearly every line.</summary>
    /// <returns>False for a line that might have too many cells, which must be added one by one.</returns>
    public bool TrySplit(ReadOnlySpan<char> line, char separator)
    {
        int width = Vector128<ushort>.Count,
            start = 0,
            count = 0,
            filled = 0;
        if (line.Length >= cells.Length || line.Length + 2 * width > text.Length)
        {
            return false;
        }

        line.CopyTo(text);
        text.AsSpan(line.Length, 2 * width).Clear();
        text[line.Length] = separator;
        ReadOnlySpan<ushort> codes = MemoryMarshal.Cast<char, ushort>(text);
        Vector128<ushort> mark = Vector128.Create((ushort)separator);
        for (int first = 0; first <= line.Length; first += 2 * width)
        {
            uint marks = Vector128
                .Narrow(
                    Vector128.Equals(Vector128.Create(codes[first..]), mark),
                    Vector128.Equals(Vector128.Create(codes[(first + width)..]), mark)
                )
                .ExtractMostSignificantBits();
            for (; marks != 0; marks &= marks - 1)
            {
                int end = first + BitOperations.TrailingZeroCount(marks),
                    length = end - start;
                if (length > 0 && !(line[start] is > ' ' and <= '~' && line[end - 1] is > ' ' and <= '~'))
                {
                    (start, length) = (end - line[start..end].TrimStart().Length, line[start..end].Trim().Length);
                }

                cells[count++] = (start, length, false);
                (start, filled) = (end + 1, length > 0 ? count : filled);
            }
        }

        Count = filled;
        return true;
    }

    public string[] ToStrings() => [.. Enumerable.Range(0, Count).Select(index => this[index].ToString())];
}
