using MathNet.Numerics.Statistics;

namespace RailFunctions.Core.Statistics.Regression;

/// <summary>
/// Centres each variable and divides it by its sample standard deviation. A constant one becomes zero.
/// </summary>
internal sealed class Standardiser
{
    private readonly (double Mean, double Deviation)[] moments;

    public Standardiser(IReadOnlyList<double[]> rows) =>
        moments = [
            .. Enumerable
                .Range(0, rows[0].Length)
                .Select(variable => rows.Select(row => row[variable]).MeanStandardDeviation())
                .Select(each =>
                    (
                        each.Mean,
                        each.StandardDeviation > 1e-12 * Math.Abs(each.Mean)
                            ? each.StandardDeviation
                            : double.PositiveInfinity
                    )
                ),
        ];

    public double[] Apply(double[] row) => [.. row.Zip(moments, (value, each) => (value - each.Mean) / each.Deviation)];
}
