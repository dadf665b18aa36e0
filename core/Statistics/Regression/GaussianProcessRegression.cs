using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace RailFunctions.Core.Statistics.Regression;

/// <summary>
/// A Gaussian process about the mean, with a Gaussian kernel and white noise. The kernel's scale and the share of
/// noise maximise the marginal likelihood on a grid (Rasmussen and Williams 2006, section 5.4). Cubic in the points.
/// </summary>
internal sealed class GaussianProcessRegression
{
    private static readonly double[] Scales = [0.25, 0.5, 1, 2, 4, 8];
    private static readonly double[] NoiseRatios = Grid.Logarithmic(1e-6, 1e3, 28);

    private readonly GaussianKernel kernel;
    private readonly double[] weights;
    private readonly double mean;

    /// <param name="x">Standardised.</param>
    public GaussianProcessRegression(IReadOnlyList<double[]> x, double[] y)
    {
        mean = y.Average();
        Vector<double> centred = Vector<double>.Build.Dense([.. y.Select(value => value - mean)]);
        (kernel, weights, _) = Scales
            .Select(scale => Fit(new GaussianKernel(x, scale), x, centred))
            .MinBy(fit => fit.Cost);
    }

    public double Predict(double[] x) => mean + TensorPrimitives.Dot<double>(kernel.Row(x), weights);

    /// <summary>One eigendecomposition of K serves every noise ratio λ, since K + λI shares its eigenvectors.</summary>
    private static (GaussianKernel Kernel, double[] Weights, double Cost) Fit(
        GaussianKernel kernel,
        IReadOnlyList<double[]> x,
        Vector<double> y
    )
    {
        var eigen = Matrix<double>.Build.DenseOfRowArrays(x.Select(kernel.Row)).Evd(Symmetricity.Symmetric);
        Vector<double> variances = eigen.EigenValues.Map(value => Math.Max(0, value.Real));
        Vector<double> rotated = eigen.EigenVectors.TransposeThisAndMultiply(y);
        double ratio = NoiseRatios.MinBy(Cost);
        return (kernel, [.. eigen.EigenVectors * rotated.PointwiseDivide(variances + ratio)], Cost(ratio));

        // −2 ln of the marginal likelihood, with the signal's variance at its best, less a constant.
        double Cost(double noise) =>
            y.Count * Math.Log(rotated.PointwiseDivide(variances + noise) * rotated + double.Epsilon)
            + (variances + noise).PointwiseLog().Sum();
    }
}
