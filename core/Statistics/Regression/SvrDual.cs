namespace RailFunctions.Core.Statistics.Regression;

/// <summary>
/// The dual of ε-SVR in βᵢ = αᵢ − αᵢ*: minimise ½ βᵀKβ − yᵀβ + ε Σ|βᵢ| with Σβᵢ = 0 and |βᵢ| ≤ Cᵢ. Solved a pair at
/// a time, with the pair chosen by second-order gain (Fan, Chen and Lin 2005).
/// </summary>
internal sealed class SvrDual
{
    private const double LeastCurvature = 1e-12;

    private readonly IReadOnlyList<double[]> x;
    private readonly double[] bounds;
    private readonly double epsilon;
    private readonly double tolerance;
    private readonly GaussianKernel kernel;
    private readonly double[]?[] kernelRows;

    /// <summary>y − Kβ.</summary>
    private readonly double[] residuals;

    /// <summary>Added to a residual, the gain from raising βᵢ: ∓ε, or −∞ at its bound.</summary>
    private readonly double[] raising;

    /// <summary>Added to a residual, the loss from lowering βᵢ: ±ε, or +∞ at its bound.</summary>
    private readonly double[] lowering;

    public SvrDual(IReadOnlyList<double[]> x, double[] y, double[] bounds, SvrParameters parameters)
    {
        (this.x, this.bounds, epsilon) = (x, bounds, parameters.Epsilon);
        tolerance = 1e-6 * (y.Max() - y.Min()) + 1e-14 * y.Max(Math.Abs);
        kernel = new GaussianKernel(x, parameters.KernelScale);
        kernelRows = new double[y.Length][];
        residuals = [.. y];
        (Coefficients, raising, lowering) = (new double[y.Length], new double[y.Length], new double[y.Length]);
        for (int index = 0; index < y.Length; index++)
        {
            Set(index, 0);
        }
    }

    public double[] Coefficients { get; }

    public double Bias { get; private set; }

    /// <returns>Whether the Karush-Kuhn-Tucker conditions were met before the cap on steps.</returns>
    public bool Solve()
    {
        int mostSteps = 100_000 + 50 * residuals.Length;
        for (int step = 0; step < mostSteps; step++)
        {
            (int up, double gain, double loss) = MostViolating();
            Bias = (gain + loss) / 2;
            if (gain - loss <= tolerance)
            {
                return true;
            }

            Move(up, BestPartner(up, gain), gain);
        }

        return false;
    }

    private (int Up, double Gain, double Loss) MostViolating()
    {
        (int up, double gain, double loss) = (0, double.NegativeInfinity, double.PositiveInfinity);
        for (int index = 0; index < residuals.Length; index++)
        {
            if (residuals[index] + raising[index] > gain)
            {
                (up, gain) = (index, residuals[index] + raising[index]);
            }

            loss = double.MinNative(loss, residuals[index] + lowering[index]);
        }

        return (up, gain, loss);
    }

    private int BestPartner(int up, double gain)
    {
        double[] row = KernelRow(up);
        (int down, double best) = (0, 0);
        for (int index = 0; index < residuals.Length; index++)
        {
            double slope = double.MaxNative(0, gain - residuals[index] - lowering[index]);
            double curvature = double.MaxNative(LeastCurvature, 2 - 2 * row[index]);
            if (slope * slope > best * curvature)
            {
                (down, best) = (index, slope * slope / curvature);
            }
        }

        return down;
    }

    /// <summary>
    /// Raises one coefficient and lowers the other alike, no further than a bound or the kink at zero.
    /// </summary>
    private void Move(int up, int down, double gain)
    {
        double[] upRow = KernelRow(up),
            downRow = KernelRow(down);
        double ceiling = Coefficients[up] < 0 ? 0 : bounds[up],
            floor = Coefficients[down] > 0 ? 0 : -bounds[down];
        double roomUp = ceiling - Coefficients[up],
            roomDown = Coefficients[down] - floor;
        double newton = (gain - residuals[down] - lowering[down]) / Math.Max(LeastCurvature, 2 - 2 * upRow[down]);
        double step = Math.Min(newton, Math.Min(roomUp, roomDown));
        Set(up, step == roomUp ? ceiling : Coefficients[up] + step);
        Set(down, step == roomDown ? floor : Coefficients[down] - step);
        for (int index = 0; index < residuals.Length; index++)
        {
            residuals[index] -= step * (upRow[index] - downRow[index]);
        }
    }

    private void Set(int index, double coefficient)
    {
        Coefficients[index] = coefficient;
        raising[index] =
            coefficient >= bounds[index] ? double.NegativeInfinity
            : coefficient < 0 ? epsilon
            : -epsilon;
        lowering[index] =
            coefficient <= -bounds[index] ? double.PositiveInfinity
            : coefficient > 0 ? -epsilon
            : epsilon;
    }

    private double[] KernelRow(int index) => kernelRows[index] ??= kernel.Row(x[index]);
}
