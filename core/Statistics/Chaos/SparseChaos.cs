using System.Numerics.Tensors;

namespace RailFunctions.Core.Statistics.Chaos;

/// <summary>A sparse polynomial chaos for each of many outputs: equations 10 to 15 of the rail-fatigue paper.</summary>
internal sealed class SparseChaos
{
    /// <summary>For each monomial, its weight in each output.</summary>
    private readonly double[] weights;

    /// <param name="outputs">For each output, its values at the points.</param>
    /// <param name="tolerance">The share of an output's variance that the terms left out may hold.</param>
    public SparseChaos(
        ChaosBasis basis,
        IReadOnlyList<double[]> points,
        IReadOnlyList<double[]> outputs,
        double tolerance
    )
    {
        Basis = basis;
        double[][] design = basis.At(points);
        var whole = new ThinQr(design, least: 1e-6);
        (Coefficients, LeftOut) = (new double[outputs.Count][], new double[outputs.Count][]);
        for (int output = 0; output < outputs.Count; output++)
        {
            int[] terms = [.. Select(whole.Solve([.. outputs[output]]), tolerance).Select(term => whole.Kept[term])];
            (Coefficients[output], LeftOut[output]) = Refit(design, terms, outputs[output]);
        }

        double[][] expanded = Array.ConvertAll(Coefficients, basis.Expand);
        weights =
        [
            .. Enumerable
                .Range(0, basis.Monomials)
                .SelectMany(monomial =>
                    Enumerable
                        .Range(0, RowSum.Room(outputs.Count))
                        .Select(output => expanded.ElementAtOrDefault(output)?[monomial] ?? 0)
                ),
        ];
    }

    public ChaosBasis Basis { get; }

    /// <summary>
    /// For each output and term. The first is the output's mean, and the others' squares add up to its variance.
    /// </summary>
    public double[][] Coefficients { get; }

    /// <summary>For each output, what would have been predicted at each point without that point.</summary>
    public double[][] LeftOut { get; }

    public void Predict(ReadOnlySpan<double> point, Span<double> outputs)
    {
        Span<double> monomials = stackalloc double[Basis.Monomials],
            padded = stackalloc double[RowSum.Room(outputs.Length)];
        Basis.FillMonomials(point, monomials);
        RowSum.Into(padded, monomials, weights);
        padded[..outputs.Length].CopyTo(outputs);
    }

    /// <summary>Equation 14: the constant, and the fewest terms that hold nearly all the variance.</summary>
    private static IEnumerable<int> Select(double[] coefficients, double tolerance)
    {
        double wanted = (1 - tolerance) * coefficients.Skip(1).Sum(each => each * each),
            held = 0;
        yield return 0;
        foreach (
            int term in Enumerable
                .Range(1, coefficients.Length - 1)
                .OrderByDescending(term => Math.Abs(coefficients[term]))
                .TakeWhile(_ => held < wanted)
        )
        {
            held += coefficients[term] * coefficients[term];
            yield return term;
        }
    }

    /// <summary>
    /// Leaving a point out divides its residual by one less its leverage, which is its row of Q squared.
    /// </summary>
    private static (double[] Coefficients, double[] LeftOut) Refit(double[][] design, int[] terms, double[] values)
    {
        var qr = new ThinQr(Array.ConvertAll(terms, term => design[term]), least: 1e-9);
        double[] residuals = [.. values],
            leverages = new double[values.Length],
            coefficients = new double[design.Length];
        foreach ((int kept, double coefficient) in qr.Kept.Zip(qr.Solve(residuals)))
        {
            coefficients[terms[kept]] = coefficient;
        }

        qr.Q.ForEach(column => TensorPrimitives.MultiplyAdd<double>(column, column, leverages, leverages));
        return (
            coefficients,
            [.. values.Select((value, at) => value - residuals[at] / Math.Max(1 - leverages[at], 1e-9))]
        );
    }
}
