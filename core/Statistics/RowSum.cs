using Lanes = System.Numerics.Vector<double>;
using Simd = System.Numerics.Vector;

namespace RailFunctions.Core.Statistics;

/// <summary>A weighted sum of a matrix's rows, with four vectors of it in registers at a time.</summary>
internal static class RowSum
{
    /// <summary>The length to give a row of this many values.</summary>
    public static int Room(int count) => (count + 4 * Lanes.Count - 1) / (4 * Lanes.Count) * 4 * Lanes.Count;

    /// <param name="rows">
    /// One after another, each as long as <paramref name="sum"/>, which has a length from <see cref="Room"/>.
    /// </param>
    public static void Into(Span<double> sum, ReadOnlySpan<double> weights, double[] rows)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(sum.Length, Room(sum.Length));
        ArgumentOutOfRangeException.ThrowIfLessThan(rows.Length, weights.Length * sum.Length);
        ref double origin = ref rows[0];
        nuint width = (nuint)Lanes.Count;
        for (int first = 0; first < sum.Length; first += 4 * Lanes.Count)
        {
            Lanes a = default,
                b = default,
                c = default,
                d = default;
            nuint at = (nuint)first;
            foreach (double each in weights)
            {
                var weight = new Lanes(each);
                a = Simd.MultiplyAddEstimate(weight, Simd.LoadUnsafe(ref origin, at), a);
                b = Simd.MultiplyAddEstimate(weight, Simd.LoadUnsafe(ref origin, at + width), b);
                c = Simd.MultiplyAddEstimate(weight, Simd.LoadUnsafe(ref origin, at + 2 * width), c);
                d = Simd.MultiplyAddEstimate(weight, Simd.LoadUnsafe(ref origin, at + 3 * width), d);
                at += (nuint)sum.Length;
            }

            a.CopyTo(sum[first..]);
            b.CopyTo(sum[(first + Lanes.Count)..]);
            c.CopyTo(sum[(first + 2 * Lanes.Count)..]);
            d.CopyTo(sum[(first + 3 * Lanes.Count)..]);
        }
    }
}
