using System.Numerics;

namespace RailFunctions.Core.Statistics;

/// <summary>A smooth function on 0 to 1 as a Chebyshev series, which a whole vector can evaluate at once.</summary>
internal sealed class Chebyshev
{
    private readonly double[] coefficients;

    public Chebyshev(Func<double, double> function, int terms)
    {
        double[] angles = [.. Enumerable.Range(0, terms).Select(node => Math.PI * (node + 0.5) / terms)];
        double[] values = [.. angles.Select(angle => function((1 + Math.Cos(angle)) / 2))];
        coefficients =
        [
            .. Enumerable.Range(0, terms).Select(order =>
                (order == 0 ? 1.0 : 2.0) / terms * angles.Zip(values, (angle, value) => value * Math.Cos(order * angle)).Sum()),
        ];
    }

    /// <summary>By Clenshaw's recurrence.</summary>
    public Vector<double> At(Vector<double> x)
    {
        Vector<double> twice = 4 * x - new Vector<double>(2), next = Vector<double>.Zero, afterNext = next;
        for (int order = coefficients.Length - 1; order > 0; order--)
        {
            (next, afterNext) = (Vector.MultiplyAddEstimate(twice, next, new Vector<double>(coefficients[order]) - afterNext), next);
        }

        return new Vector<double>(coefficients[0]) + twice / 2 * next - afterNext;
    }
}
