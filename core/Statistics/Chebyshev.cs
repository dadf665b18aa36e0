using System.Numerics;
using System.Runtime.CompilerServices;

namespace RailFunctions.Core.Statistics;

/// <summary>
/// A smooth function on 0 to 1, interpolated at Chebyshev's nodes, which a whole vector can evaluate at once.
/// </summary>
internal sealed class Chebyshev
{
    /// <summary>Of the powers of t = 2x − 1. With a dozen terms that form loses about three digits.</summary>
    private readonly Vector<double>[] powers;

    /// <param name="terms">A multiple of four.</param>
    public Chebyshev(Func<double, double> function, int terms)
    {
        double[] nodes = [.. Enumerable.Range(0, terms).Select(node => double.CosPi((node + 0.5) / terms))],
            c = Array.ConvertAll(nodes, t => function((1 + t) / 2));

        // Newton's divided differences, and then his form multiplied out (Björck and Pereyra 1970).
        for (int order = 1; order < terms; order++)
        {
            for (int at = terms - 1; at >= order; at--)
            {
                c[at] = (c[at] - c[at - 1]) / (nodes[at] - nodes[at - order]);
            }
        }

        for (int order = terms - 2; order >= 0; order--)
        {
            for (int at = order; at < terms - 1; at++)
            {
                c[at] -= nodes[order] * c[at + 1];
            }
        }

        powers = Array.ConvertAll(c, each => new Vector<double>(each));
    }

    /// <summary>
    /// Four terms at a time, as Estrin does, since a chain of single steps would leave the processor waiting.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> At(Vector<double> x)
    {
        Vector<double> t = x + x - Vector<double>.One,
            squared = t * t,
            fourth = squared * squared,
            sum = default;
        for (int at = powers.Length - 4; at >= 0; at -= 4)
        {
            ReadOnlySpan<Vector<double>> c = powers.AsSpan(at, 4);
            sum = Vector.MultiplyAddEstimate(
                sum,
                fourth,
                Vector.MultiplyAddEstimate(
                    squared,
                    Vector.MultiplyAddEstimate(t, c[3], c[2]),
                    Vector.MultiplyAddEstimate(t, c[1], c[0])
                )
            );
        }

        return sum;
    }
}
