using MathNet.Numerics.Statistics;
using RailFunctions.Core.Statistics.Sampling;

namespace RailFunctions.Core.Statistics;

/// <summary>The measures by which samples are compared. The serialised shape is a contract.</summary>
/// <param name="Mode">The peak of the kernel density.</param>
/// <param name="Kurtosis">3 for a normal distribution. It and the skewness are null without any spread.</param>
internal sealed record SampleShape(
    double Mean,
    double Sd,
    double Min,
    double Max,
    double Mode,
    double? Skewness,
    double? Kurtosis
)
{
    private const int MostKernels = 1000,
        GridPoints = 400;

    public static SampleShape Of(double[] values)
    {
        var moments = Moments.Of(values);
        double? variance = values.Min() < values.Max() ? moments.Variance : null;
        double[] grid = Grid.Linear(values.Min(), values.Max(), GridPoints);
        return new SampleShape(
            moments.Mean,
            values.StandardDeviation(),
            grid[0],
            grid[^1],
            grid.Zip(Density(values, grid)).MaxBy(point => point.Second).First,
            moments.Third / (variance * Math.Sqrt(moments.Variance)),
            moments.Fourth / (variance * variance)
        );
    }

    /// <summary>By Gaussian kernels as wide as Silverman's rule says.</summary>
    public static double[] Density(double[] values, double[] at)
    {
        double[] centres = values.Length > MostKernels ? new WeightedSample(values).Digest(MostKernels) : values;
        double width = Bandwidth(centres);
        return Array.ConvertAll(at, x =>
            centres.Average(centre => Math.Exp(-Math.Pow((x - centre) / width, 2) / 2)) / (width * Math.Sqrt(Math.Tau))
        );
    }

    /// <summary>The area that two densities have in common.</summary>
    public static double Overlap(double[] a, double[] b)
    {
        double from = Math.Max(a.Min() - 4 * Bandwidth(a), b.Min() - 4 * Bandwidth(b)),
            to = Math.Min(a.Max() + 4 * Bandwidth(a), b.Max() + 4 * Bandwidth(b));
        double[] grid = Grid.Linear(from, to, GridPoints);
        return Math.Clamp(Density(a, grid).Zip(Density(b, grid), Math.Min).Sum() * (grid[1] - grid[0]), 0, 1);
    }

    /// <summary>The greatest distance between two empirical distribution functions.</summary>
    public static double KolmogorovSmirnov(double[] a, double[] b)
    {
        (WeightedSample first, WeightedSample second) = (new(a), new(b));
        return a.Concat(b).Max(value => Math.Abs(first.ShareUpTo(value) - second.ShareUpTo(value)));
    }

    private static double Bandwidth(double[] values) =>
        Math.Max(
            0.9 * values.PopulationStandardDeviation() * Math.Pow(values.Length, -0.2),
            1e-6 * Math.Abs(values[0]) + 1e-30
        );
}
