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

    /// <param name="terms">Four or twelve, for which <see cref="At"/> is written out.</param>
    public Chebyshev(Func<double, double> function, int terms)
    {
        if (terms is not (4 or 12))
        {
            throw new ArgumentOutOfRangeException(nameof(terms));
        }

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
            squared = t * t;
        Vector<double>[] c = powers;
        if (c.Length != 12)
        {
            return Cubic(c[3], c[2], c[1], c[0], t, squared);
        }

        Vector<double> fourth = squared * squared,
            sum = Cubic(c[11], c[10], c[9], c[8], t, squared);
        sum = Vector.MultiplyAddEstimate(sum, fourth, Cubic(c[7], c[6], c[5], c[4], t, squared));
        return Vector.MultiplyAddEstimate(sum, fourth, Cubic(c[3], c[2], c[1], c[0], t, squared));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Cubic(
        Vector<double> c3,
        Vector<double> c2,
        Vector<double> c1,
        Vector<double> c0,
        Vector<double> t,
        Vector<double> squared
    ) =>
        Vector.MultiplyAddEstimate(
            squared,
            Vector.MultiplyAddEstimate(t, c3, c2),
            Vector.MultiplyAddEstimate(t, c1, c0)
        );
}
