using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RailFunctions.Core.Measurements.Rows;

/// <summary>
/// A run of plain lines, to be read a column at a time. Each starts with a digit, has no quotes, and has as many cells
/// as the header. Nearly all of a large file is like that, and the rest goes through <see cref="Row"/>.
/// </summary>
/// <param name="width">The cells in a row.</param>
internal sealed class RowBlock(int width)
{
    public const int MostRows = 512;

    private const int Chunk = 64;

    /// <summary>For each row, the place before its first cell, and then the place after each cell.</summary>
    private readonly int[] bounds = new int[MostRows * (width + 1) + Chunk + 1];

    /// <summary>Valid until the source reads on.</summary>
    public ReadOnlyMemory<char> Text { get; private set; }

    public int FirstLine { get; private set; }

    /// <summary>The characters of the first rows, with one of the last one's line break.</summary>
    public int Length(int rows) => bounds[rows * (width + 1) - 1] + 1;

    /// <summary>Where a cell lies in <see cref="Text"/>. It isn't trimmed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Start, int End) Cell(int row, int index)
    {
        int at = row * (width + 1) + index;
        return (bounds[at] + 1, bounds[at + 1]);
    }

    /// <summary>Takes the lines that lie ahead, up to the first that isn't plain.</summary>
    /// <returns>How many.</returns>
    public int Split(LineReader lines, char separator, int mostRows, int longestLine)
    {
        (Text, FirstLine) = (lines.Ahead(), lines.Number + 1);
        ReadOnlySpan<char> text = Text.Span;
        Span<int> found = bounds;
        (int rows, int count, int start, int full) = (0, 1, 0, width + 1);
        found[0] = -1;
        for (int first = 0; first + Chunk <= text.Length && count <= full && mostRows > 0; first += Chunk)
        {
            for (ulong marks = Marks(text.Slice(first, Chunk), separator); marks != 0; marks &= marks - 1)
            {
                int at = first + BitOperations.TrailingZeroCount(marks);
                char mark = text[at];
                found[count++] = at;
                if (mark == separator)
                {
                    continue;
                }

                if (mark == '\n' && at == start && at > 0 && text[at - 1] == '\r')
                {
                    // The second half of CR LF only moves the start of the next row.
                    count -= 2;
                }
                else
                {
                    bool isPlain =
                        mark != '"' && count == full && char.IsAsciiDigit(text[start]) && at - start <= longestLine;
                    if (!isPlain || ++rows == mostRows)
                    {
                        return rows;
                    }

                    full += width + 1;
                }

                (found[count++], start) = (at, at + 1);
            }
        }

        return rows;
    }

    /// <summary>A bit for each separator, line break and quote. The separator is ASCII.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Marks(ReadOnlySpan<char> chunk, char separator)
    {
        ReadOnlySpan<Vector128<ushort>> codes = MemoryMarshal.Cast<char, Vector128<ushort>>(chunk);
        var own = Vector128.Create((byte)separator);
        return Of(codes[0], codes[1], own)
            | Of(codes[2], codes[3], own) << 16
            | Of(codes[4], codes[5], own) << 32
            | Of(codes[6], codes[7], own) << 48;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ulong Of(Vector128<ushort> low, Vector128<ushort> high, Vector128<byte> own)
        {
            Vector128<byte> bytes = Vector128.NarrowWithSaturation(low, high);
            return (
                Vector128.Equals(bytes, own)
                | Vector128.Equals(bytes, Vector128.Create((byte)'\n'))
                | Vector128.Equals(bytes, Vector128.Create((byte)'\r'))
                | Vector128.Equals(bytes, Vector128.Create((byte)'"'))
            ).ExtractMostSignificantBits();
        }
    }
}
