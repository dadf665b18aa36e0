using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace RailFunctions.Core.Statistics.Chaos;

/// <summary>
/// Polynomials up to a total degree that are orthonormal over a sample of inputs, however those depend on each other.
/// </summary>
internal sealed class ChaosBasis
{
    private readonly (double Mean, double Scale, double Least, double Most)[] inputs;

    /// <summary>Each monomial after the constant, as an earlier one times an input.</summary>
    private readonly List<(int Earlier, int Input, int Degree)> monomials = [(0, 0, 0)];

    /// <summary>Each polynomial's weights of the monomials, up to its last.</summary>
    private readonly double[][] polynomials;

    public ChaosBasis(IReadOnlyList<double[]> sample, int degree)
    {
        inputs =
        [
            .. Enumerable
                .Range(0, sample[0].Length)
                .Select(input => sample.Select(point => point[input]).ToArray())
                .Select(values =>
                    (
                        values.Mean(),
                        values.Max() - values.Min() > 1e-9 * values.MaximumAbsolute()
                            ? 1 / values.PopulationStandardDeviation()
                            : 0,
                        values.Min(),
                        values.Max()
                    )
                ),
        ];
        for (int earlier = 0; earlier < monomials.Count && monomials[earlier].Degree < degree; earlier++)
        {
            (_, int last, int own) = monomials[earlier];
            monomials.AddRange(Enumerable.Range(last, inputs.Length - last).Select(input => (earlier, input, own + 1)));
        }

        var qr = new ThinQr(Columns(sample), least: 1e-4);
        polynomials = [.. qr.Kept.Select((last, term) => Expanded(term, last))];

        double[] Expanded(int term, int last)
        {
            double[] unit = new double[qr.Kept.Count],
                weights = new double[last + 1];
            unit[term] = Math.Sqrt(sample.Count);
            foreach ((int monomial, double weight) in qr.Kept.Zip(qr.OfColumns(unit)).Take(term + 1))
            {
                weights[monomial] = weight;
            }

            return weights;
        }
    }

    public int Terms => polynomials.Length;

    public int Monomials => monomials.Count;

    /// <summary>ζ: each polynomial's values at the points.</summary>
    public double[][] At(IReadOnlyList<double[]> points)
    {
        double[][] columns = Columns(points);
        return Array.ConvertAll(polynomials, weights => Combined(columns, weights, points.Count));
    }

    /// <summary>A sum of the polynomials, as weights of the monomials.</summary>
    public double[] Expand(double[] coefficients) => Combined(polynomials, coefficients, Monomials);

    /// <summary>
    /// The mean square of the polynomials at a point, which averages one over the sample. It is large where the sample
    /// has nothing alike, even if each input is within its range, and there a fit can be far off.
    /// </summary>
    public double Strangeness(ReadOnlySpan<double> point)
    {
        Span<double> values = stackalloc double[Monomials];
        FillMonomials(point, values, isClamped: false);
        double sum = 0;
        foreach (double[] weights in polynomials)
        {
            double value = TensorPrimitives.Dot<double>(weights, values[..weights.Length]);
            sum += value * value;
        }

        return sum / Terms;
    }

    /// <param name="isClamped">An input beyond the sample counts as at its edge, where a polynomial runs away.</param>
    public void FillMonomials(ReadOnlySpan<double> point, Span<double> values, bool isClamped = true)
    {
        Span<double> standard = stackalloc double[inputs.Length];
        for (int input = 0; input < inputs.Length; input++)
        {
            (double mean, double scale, double least, double most) = inputs[input];
            standard[input] = ((isClamped ? Math.Clamp(point[input], least, most) : point[input]) - mean) * scale;
        }

        values[0] = 1;
        for (int term = 1; term < monomials.Count; term++)
        {
            values[term] = values[monomials[term].Earlier] * standard[monomials[term].Input];
        }
    }

    private static double[] Combined(double[][] vectors, double[] weights, int length)
    {
        double[] sum = new double[length];
        for (int at = 0; at < weights.Length; at++)
        {
            Span<double> part = sum.AsSpan(0, weights[at] == 0 ? 0 : vectors[at].Length);
            TensorPrimitives.MultiplyAdd(vectors[at].AsSpan(0, part.Length), weights[at], part, part);
        }

        return sum;
    }

    private double[][] Columns(IReadOnlyList<double[]> points)
    {
        double[][] columns = [.. monomials.Select(_ => new double[points.Count])];
        double[] values = new double[Monomials];
        for (int point = 0; point < points.Count; point++)
        {
            FillMonomials(points[point], values);
            for (int term = 0; term < values.Length; term++)
            {
                columns[term][point] = values[term];
            }
        }

        return columns;
    }
}
