using System.Numerics.Tensors;

namespace RailFunctions.Core.Statistics.Regression;

/// <summary>The serialised shape is a contract.</summary>
/// <param name="C">The penalty on errors outside the tube, in the response's unit. More than 0.</param>
/// <param name="Epsilon">ε ≥ 0, the half-width of the tube inside which errors cost nothing.</param>
/// <param name="KernelScale">σ &gt; 0 of the <see cref="GaussianKernel"/>.</param>
internal sealed record SvrParameters(double C, double Epsilon, double KernelScale);

/// <summary>ε-support-vector regression: f(x) = Σ (αᵢ − αᵢ*) K(x, xᵢ) + b (Vapnik).</summary>
internal sealed class SupportVectorRegression
{
    private readonly GaussianKernel supportVectors;
    private readonly double[] coefficients;
    private readonly double bias;

    /// <param name="multiplicities">How many times each point counts, as in a bootstrap. Null for once each.</param>
    public SupportVectorRegression(
        IReadOnlyList<double[]> x,
        double[] y,
        SvrParameters parameters,
        double[]? multiplicities = null
    )
    {
        double[] bounds =
        [
            .. (multiplicities ?? Enumerable.Repeat(1.0, y.Length)).Select(times => times * parameters.C),
        ];
        var dual = new SvrDual(x, y, bounds, parameters);
        Converged = dual.Solve();
        int[] support = [.. Enumerable.Range(0, y.Length).Where(index => dual.Coefficients[index] != 0)];
        supportVectors = new GaussianKernel([.. support.Select(index => x[index])], parameters.KernelScale);
        coefficients = [.. support.Select(index => dual.Coefficients[index])];
        bias = dual.Bias;
    }

    public bool Converged { get; }

    public int SupportVectorCount => coefficients.Length;

    public double Predict(double[] x) =>
        bias + (coefficients.Length == 0 ? 0 : TensorPrimitives.Dot<double>(supportVectors.Row(x), coefficients));
}
