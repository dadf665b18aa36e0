using RailFunctions.Core.Statistics.Kriging;
using RailFunctions.Core.Statistics.Regression;

namespace RailFunctions.Core.Tests.Statistics;

/// <summary>The expected values are from R 4.2 with gstat 2.1.0, on the same synthetic points.</summary>
[Trait("Path", "Vector")]
public class KrigingTests
{
    private static readonly (double V, double P, double M, double Z)[] Data =
    [
        .. from i in Enumerable.Range(0, 60)
        let v = 0.2 * (i * 0.618034 % 1)
        let p = 0.03 + 0.15 * (i * 0.754878 % 1)
        let m = i % 3 == 0 ? 1.0 : 0
        select (v, p, m, 1 + 8 * v + 15 * p - m + 0.5 * Math.Sin(60 * v) * Math.Cos(70 * p) + 0.3 * Math.Sin(i * i)),
    ];

    private static readonly double[] Values = [.. Data.Select(row => row.Z)];

    private static readonly UniversalKriging Kriging = new(
        [.. Data.Select(row => Point(row.V, row.P, row.M))],
        Values,
        new Variogram(0.05, 0.142, 0.06)
    );

    [Theory]
    [InlineData(0.01, 0.05, 0, 1.89466420064, 0.1573053405285)]
    [InlineData(0.1, 0.1, 1, 2.37757091541, 0.1041644824580)]
    [InlineData(0.17, 0.15, 0, 4.78582260229, 0.0897964094597)]
    [InlineData(0.3, 0.02, 1, 3.08940173646, 0.3345980045526)]
    public void Prediction_and_variance_match_gstat(double v, double p, double m, double mean, double variance)
    {
        (double Mean, double Variance) ours = Kriging.Predict([Point(v, p, m)])[0];
        Assert.Equal(mean, ours.Mean, 1e-9);
        Assert.Equal(variance, ours.Variance, 1e-9);
        Assert.Equal(variance - 0.05, Kriging.ErrorCovariance([Point(v, p, m)])(0, 0), 1e-9);
    }

    [Theory]
    [InlineData(0, -0.2068467619902)]
    [InlineData(19, 0.3862410384601)]
    [InlineData(59, 0.0147159443671)]
    public void Leave_one_out_scores_match_gstat(int point, double score) =>
        Assert.Equal(score, Kriging.LeaveOneOutScores()[point]!.Value, 1e-9);

    [Fact]
    public void Stepwise_selection_matches_R_and_the_variogram_of_its_residuals_matches_gstat()
    {
        var drift = StepwiseRegression.Fit(
            [
                ("intercept", [.. Data.Select(_ => 1.0)]),
                ("v", [.. Data.Select(row => row.V)]),
                ("p", [.. Data.Select(row => row.P)]),
                ("m", [.. Data.Select(row => row.M)]),
                ("unrelated", [.. Data.Select((_, i) => Math.Cos(i * i * i))]),
                ("m v", [.. Data.Select(row => row.M * row.V)]),
            ],
            Values
        );
        Assert.Equal(["intercept", "v", "p", "m"], drift.Coefficients.Select(row => row.Term));
        Assert.Equal(13.339227767307, drift.Coefficients[2].Estimate, 1e-9);
        Assert.Equal(0.849330623395, drift.Coefficients[2].StandardError, 1e-9);

        VariogramBin[] bins = Variogram.Sample([.. Data.Select(row => new Site(row.V, row.P))], drift.Residuals);
        Assert.Equal((12, 46, 48), (bins.Length, bins[0].Pairs, bins[11].Pairs));
        Assert.Equal(0.0125892427223, bins[0].Distance, 1e-11);
        Assert.Equal(0.0550005763099, bins[0].Semivariance, 1e-11);
        Assert.Equal(0.0583406847463, bins[11].Semivariance, 1e-11);
    }

    [Fact]
    public void The_fit_recovers_a_spherical_variogram()
    {
        var truth = new Variogram(0.178, 0.142, 0.0375);
        VariogramBin[] bins =
        [
            .. Enumerable.Range(1, 12).Select(i => new VariogramBin(i / 200.0, truth.Semivariance(i / 200.0), 30)),
        ];
        Variogram fitted = Variogram.Fit(bins, truth.Nugget)!;
        Property.Near(truth.PartialSill, fitted.PartialSill, 0.01);
        Property.Near(truth.Range, fitted.Range, 0.02);
    }

    private static KrigingPoint Point(double v, double p, double m) => new(new Site(v, p), [1, v, p, m]);
}
