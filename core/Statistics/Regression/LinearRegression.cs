using MathNet.Numerics.LinearAlgebra;

namespace RailFunctions.Core.Statistics.Regression;

/// <summary>Least squares with an intercept. The pseudo-inverse lets variables be constant or collinear.</summary>
internal sealed class LinearRegression
{
    private readonly Vector<double> coefficients;

    /// <param name="x">Standardised, which keeps the normal equations well conditioned.</param>
    public LinearRegression(IReadOnlyList<double[]> x, double[] y)
    {
        Matrix<double> design = Matrix<double>.Build.DenseOfRowVectors(x.Select(Terms));
        coefficients =
            design.TransposeThisAndMultiply(design).PseudoInverse()
            * design.TransposeThisAndMultiply(Vector<double>.Build.Dense(y));
    }

    public double Predict(double[] x) => coefficients * Terms(x);

    private static Vector<double> Terms(double[] x) => Vector<double>.Build.Dense([1, .. x]);
}
