using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace RailFunctions.Core.Statistics.Regression;

/// <summary>A row of a regression's table. The serialised shape is a contract.</summary>
internal sealed record Coefficient(string Term, double Estimate, double StandardError, double T, double PValue);

/// <summary>
/// Least squares on the terms that Akaike's criterion keeps, adding or dropping one at a time, as R's step does.
/// </summary>
/// <param name="Kept">Indices of the candidates. The first, the intercept, is always kept.</param>
internal sealed record StepwiseRegression(
    int[] Kept,
    Coefficient[] Coefficients,
    double[] Residuals,
    double AdjustedRSquared
)
{
    /// <param name="candidates">
    /// The search starts from those that, in this order, add something to the ones before.
    /// </param>
    public static StepwiseRegression Fit(IReadOnlyList<(string Name, double[] Values)> candidates, double[] response)
    {
        Vector<double> y = Vector<double>.Build.Dense(response);
        double[] norms =
        [
            .. candidates.Select(each => Math.Max(Vector<double>.Build.Dense(each.Values).L2Norm(), 1e-300)),
        ];
        Matrix<double> x = Matrix<double>.Build.DenseOfColumnArrays(
            candidates.Select((each, term) => each.Values.Select(value => value / norms[term]).ToArray())
        );
        (Matrix<double> gram, Vector<double> moments) = (x.TransposeThisAndMultiply(x), x.TransposeThisAndMultiply(y));

        int[] kept = Enumerable
            .Range(1, candidates.Count - 1)
            .Aggregate<int, int[]>([0], (terms, next) =>
                double.IsFinite(Criterion([.. terms, next])) ? [.. terms, next] : terms
            );
        for (int step = 0; step < 4 * candidates.Count; step++)
        {
            int[] best = Enumerable
                .Range(1, candidates.Count - 1)
                .Select(term => kept.Contains(term) ? kept.Except([term]).ToArray() : [.. kept.Append(term).Order()])
                .Prepend(kept)
                .MinBy(Criterion)!;
            if (Criterion(best) > Criterion(kept) - 1e-7)
            {
                break;
            }

            kept = best;
        }

        Matrix<double> design = Matrix<double>.Build.DenseOfColumnVectors(kept.Select(x.Column)),
            inverse = design.TransposeThisAndMultiply(design).Inverse();
        Vector<double> estimates = design.QR().Solve(y),
            residuals = y - design * estimates;
        int freedom = y.Count - kept.Length;
        double variance = Math.Max(residuals * residuals / freedom, 1e-20),
            total = MathNet.Numerics.Statistics.Statistics.Variance(response);
        return new StepwiseRegression(
            kept,
            [.. kept.Select(Row)],
            [.. residuals],
            total > 0 ? 1 - variance / total : 0
        );

        Coefficient Row(int term, int at)
        {
            double error = Math.Sqrt(variance * inverse[at, at]),
                t = estimates[at] / error;
            return new Coefficient(
                candidates[term].Name,
                estimates[at] / norms[term],
                error / norms[term],
                t,
                2 * StudentT.CDF(0, 1, freedom, -Math.Abs(t))
            );
        }

        // Infinite for terms that repeat one another, or that would use more than half of the measurements.
        double Criterion(int[] terms)
        {
            double[][] root = Triangular.Cholesky(terms.Length, (i, j) => gram[terms[i], terms[j]]);
            if (root.Any(row => row[^1] < 1e-4) || (terms.Length > 1 && 2 * terms.Length > y.Count))
            {
                return double.PositiveInfinity;
            }

            double[] picked = [.. terms.Select(term => moments[term])];
            double explained = Triangular
                .Inverse(root)
                .Sum(row => Math.Pow(Triangular.Dot(row, picked, row.Length), 2));
            return y.Count * Math.Log(Math.Max(y * y - explained, 1e-12 * (y * y) + 1e-30)) + 2 * terms.Length;
        }
    }
}
