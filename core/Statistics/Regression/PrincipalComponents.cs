using MathNet.Numerics.LinearAlgebra;

namespace RailFunctions.Core.Statistics.Regression;

/// <summary>The directions of greatest variance in centred data, from the eigenvectors of its covariance.</summary>
internal sealed class PrincipalComponents
{
    private readonly Matrix<double> directions;

    /// <param name="varianceToKeep">The fewest components that hold this share of the variance are kept.</param>
    public PrincipalComponents(IReadOnlyList<double[]> centred, double varianceToKeep)
    {
        Matrix<double> data = Matrix<double>.Build.DenseOfRowArrays(centred);
        var eigen = data.TransposeThisAndMultiply(data).Evd(Symmetricity.Symmetric);
        double[] variances = [.. eigen.EigenValues.Select(value => Math.Max(0, value.Real))];
        int[] order = [.. Enumerable.Range(0, variances.Length).OrderByDescending(index => variances[index])];
        double total = variances.Sum(),
            kept = 0;
        do
        {
            kept += variances[order[Count++]];
        } while (Count < order.Length && kept < (varianceToKeep - 1e-12) * total);

        VarianceKept = total > 0 ? Math.Min(1, kept / total) : 1;
        directions = Matrix<double>.Build.DenseOfRowVectors(order.Take(Count).Select(eigen.EigenVectors.Column));
    }

    public int Count { get; }

    public double VarianceKept { get; }

    public double[] Project(double[] centred) => [.. directions * Vector<double>.Build.Dense(centred)];
}
