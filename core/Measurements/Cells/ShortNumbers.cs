using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RailFunctions.Core.Measurements.Rows;
using Words = System.Numerics.Vector<ulong>;

namespace RailFunctions.Core.Measurements.Cells;

/// <summary>
/// <see cref="NumberText"/> for a column of cells with up to eight characters, a vector of them at a time. A cell is
/// the bytes of one word, with its last character in the highest, and masks stand in for every branch.
/// </summary>
internal static class ShortNumbers
{
    /// <summary>In place of a <see cref="Marking"/>, for a cell that is longer or not a plain number.</summary>
    public const ulong Unread = 0xFF;

    private const ulong EachByte = 0x0101_0101_0101_0101;

    /// <param name="values">With room for a whole number of vectors, as has <paramref name="markings"/>.</param>
    public static void Parse(RowBlock block, int index, int rows, Span<double> values, Span<ulong> markings)
    {
        // Until they are parsed, the results' room holds each cell's bytes and the mask of those that are its own.
        Gather(block, index, MemoryMarshal.Cast<double, ulong>(values[..rows]), markings);
        Span<Words> words = MemoryMarshal.Cast<double, Words>(values),
            masks = MemoryMarshal.Cast<ulong, Words>(markings);
        for (int at = 0; at * Words.Count < rows; at++)
        {
            (Vector<double> value, masks[at]) = Parse(words[at], masks[at]);
            words[at] = Vector.AsVectorUInt64(value);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Gather(RowBlock block, int index, Span<ulong> words, Span<ulong> masks)
    {
        ReadOnlySpan<ushort> text = MemoryMarshal.Cast<char, ushort>(block.Text.Span);
        for (int row = 0; row < words.Length; row++)
        {
            (int start, int end) = block.Cell(row, index);
            if (end - start is >= 1 and <= 8 && end >= 8)
            {
                var codes = Vector128.Create(text.Slice(end - 8, 8));
                words[row] = Vector128.NarrowWithSaturation(codes, codes).AsUInt64().ToScalar();
                masks[row] = ulong.MaxValue << (64 - 8 * (end - start));
            }
            else
            {
                masks[row] = 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<double> Value, Words Marking) Parse(Words text, Words own)
    {
        Words isNegative = Is('-', text, First(own));
        own = Vector.ConditionalSelect(isNegative, own << 8, own);

        // Digits become 0 to 9. Adding 0x76 then sets the top bit of any other byte, of which one may be the mark.
        Words digits = (text ^ Each('0')) & own,
            tops = ((digits + Each(0x76)) | digits) & Each(0x80),
            ones = tops >> 7,
            mark = (ones << 8) - ones,
            isWhole = Vector.Equals(tops, Words.Zero),
            isPoint = Is('.', text, mark);
        Words isPlain =
            (isPoint | Is(',', text, mark))
            & Vector.Equals(tops & (tops - Words.One), Words.Zero)
            & ~Vector.Equals(own, mark);

        // The digits before the mark move up into its place, and a 1 there alone is the power of ten to divide by.
        Words before = Vector.AndNot(ones - Words.One, isWhole);
        Vector<double> power = Vector.MaxNative(Number(ones), Vector<double>.One),
            size = Number(((digits & before) << 8) | Vector.AndNot(digits, before | mark)) / power;
        Words isOpen =
            Vector.AsVectorUInt64(Vector.Equals(power, new Vector<double>(1000)) & Vector.LessThan(size, power))
            & ~Vector.Equals(Vector.AndNot(digits, mark) & First(own), Words.Zero);
        Words marking = Vector.ConditionalSelect(
            isPoint,
            Vector.ConditionalSelect(isOpen, new((ulong)Marking.OpenPoint), new Words((ulong)Marking.Point)),
            Vector.ConditionalSelect(isOpen, new((ulong)Marking.OpenComma), new Words((ulong)Marking.Comma))
        );
        return (
            Vector.ConditionalSelect(Vector.AsVectorDouble(isNegative), Vector<double>.Zero - size, size),
            Vector.ConditionalSelect(isPlain, Vector.AndNot(marking, isWhole), new Words(Unread))
        );
    }

    /// <summary>Neighbouring digits join into numbers of two digits, then of four, then of eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Number(Words digits)
    {
        Vector<ushort> twos = (Vector.AsVectorUInt16(digits) * (10 * 0x100 + 1)) >> 8;
        Vector<uint> fours = (Vector.AsVectorUInt32(twos) * (100 * 0x1_0000 + 1)) >> 16;
        Words eight =
            (Vector.AsVectorUInt64(fours * 10_000) & new Words(uint.MaxValue)) + (Vector.AsVectorUInt64(fours) >> 32);

        // A whole number in the mantissa of 2⁵² adds itself to it.
        var offset = new Vector<double>(1L << 52);
        return Vector.AsVectorDouble(eight | Vector.AsVectorUInt64(offset)) - offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Words Each(ulong code) => new(code * EachByte);

    /// <summary>The mask of a cell's first byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Words First(Words own) => Vector.AndNot(own, own << 8);

    /// <summary>Whether every byte under the mask is that character.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Words Is(char wanted, Words text, Words mask) =>
        Vector.Equals((text ^ Each(wanted)) & mask, Words.Zero);
}
