using CsCheck;
using RailFunctions.Core.Statistics;
using RailFunctions.Core.Statistics.Life;
using static RailFunctions.Core.Tests.Property;

namespace RailFunctions.Core.Tests.Statistics;

public class WeibullTests
{
    private static readonly LifeData Shifted = Failures(
        1120,
        1245,
        1302,
        1388,
        1421,
        1497,
        1560,
        1634,
        1702,
        1795,
        1880,
        2010,
        2190,
        2460
    );

    [Fact]
    public void Three_parameters_match_SciPy()
    {
        // SciPy 1.10: Nelder-Mead on weibull_min.logpdf, and minimize_scalar on linregress.
        Weibull likeliest = WeibullFit.MaximumLikelihoodWithLocation(Shifted)!;
        Near(1.57920544, likeliest.Shape, 1e-5);
        Near(1076.540304, likeliest.Location, 1e-5);
        Near(645.025084, likeliest.Scale, 1e-5);

        Weibull straightest = WeibullFit.RankRegressionWithLocation(Shifted)!.Weibull;
        Near(1.79464796, straightest.Shape, 1e-5);
        Near(978.694384, straightest.Location, 1e-5);
        Near(774.083287, straightest.Scale, 1e-5);
    }

    [Fact]
    public void A_location_has_no_likeliest_value_when_the_shape_is_below_one() =>
        Assert.Null(
            WeibullFit.MaximumLikelihoodWithLocation(
                Failures([.. Grid.Linear(0.03, 0.97, 20).Select(new Weibull(0.6, 100, 50).Quantile)])
            )
        );

    [Fact]
    public void Five_failures_among_a_hundred_suspensions_match_SciPy()
    {
        Weibull fit = WeibullFit.MaximumLikelihood(
            new([.. Failures(310, 520, 640, 880, 950).Groups, new(1000, false, 100)])
        );
        Near(2.0648863, fit.Shape, 1e-6);
        Near(4316.08122, fit.Scale, 1e-6);
    }

    [Fact]
    public void Shape_60_at_scale_a_million_is_recovered()
    {
        LifeData data = Draw(new Weibull(60, 1e6), 2000, 2000, new RandomStream(1));
        foreach (Weibull fit in new[] { WeibullFit.MaximumLikelihood(data), WeibullFit.RankRegression(data).Weibull })
        {
            Near(60, fit.Shape, 0.06);
            Near(1e6, fit.Scale, 0.002);
        }
    }

    [Fact]
    public void Adjusted_ranks_follow_Johnsons_formula()
    {
        // Of five units, the 2nd, 4th and 5th fail: ranks 6/5, 6/5 + 4.8/3, and 2.8 + 3.2/2.
        var data = new LifeData([new(1, false), new(2, true), new(3, false), new(4, true), new(5, true)]);
        Assert.Equal(
            [1.2, 2.8, 4.4],
            data.PlottingPositions().Select(each => Math.Round(5.4 * each.Probability + 0.3, 9))
        );
        Assert.Equal(1 - 3.0 / 4 * 1 / 2, data.ObservedShareFailedBy(4), 12);
    }

    [Fact]
    public void A_count_is_the_same_as_repeated_rows()
    {
        var counted = new LifeData([new(100, true, 3), new(200, true, 2), new(200, false, 4)]);
        double[] x = [.. new[] { 100.0, 100, 100, 200, 200 }.Select(life => Math.Log(life))];
        double[] y = [.. Enumerable.Range(1, 5).Select(rank => Math.Log(-Math.Log(1 - (rank - 0.3) / 9.4)))];
        Near(MathNet.Numerics.Fit.Line(x, y).B, WeibullFit.RankRegression(counted).Weibull.Shape, 1e-12);
    }

    [Fact]
    public void The_fit_is_a_maximum_and_follows_a_change_of_unit() =>
        Gen.Select(Gen.Double[0.4, 80], Gen.Double[-2, 8], Gen.Int[3, 40], Gen.Int)
            .Holds(each =>
            {
                LifeData data = Draw(
                    new Weibull(each.Item1, Math.Pow(10, each.Item2)),
                    40,
                    each.Item3,
                    new RandomStream(each.Item4)
                );
                Weibull fit = WeibullFit.MaximumLikelihood(data);
                foreach (double nudge in new[] { 0.999, 1.001 })
                {
                    Assert.True(fit.LogLikelihood(data) > (fit with { Shape = nudge * fit.Shape }).LogLikelihood(data));
                    Assert.True(fit.LogLikelihood(data) > (fit with { Scale = nudge * fit.Scale }).LogLikelihood(data));
                }

                Weibull scaled = WeibullFit.MaximumLikelihood(
                    new(data.Groups.Select(group => group with { Life = 1609 * group.Life }))
                );
                Near(fit.Shape, scaled.Shape, 1e-7);
                Near(1609 * fit.Scale, scaled.Scale, 1e-7);
            });

    [Theory]
    [InlineData(4, 4)]
    [InlineData(105, 5)]
    public void Bounds_and_predictions_hold_their_level_with_few_failures(int units, int failures)
    {
        const int Trials = 600;
        var truth = new Weibull(2.5, 1000);
        double shape = 0,
            quantile = 0,
            early = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            var known = new WeibullUncertainty(Draw(truth, units, failures, new RandomStream(7, "", trial)));
            shape += Within(known.ShapeBounds(0.9), truth.Shape);
            quantile += Within(known.QuantileBounds(0.05, 0.9), truth.Quantile(0.05));
            early += truth.ProbabilityBy(Roots.Rising(life => 0.95 - known.PredictedSurvival(life), 0, 1e4));
        }

        // Three standard errors of 600 trials.
        Assert.Equal(0.9, shape / Trials, 0.037);
        Assert.Equal(0.9, quantile / Trials, 0.037);
        Assert.Equal(0.05, early / Trials, 0.01);

        static int Within(Interval bounds, double value) => bounds.Lower <= value && value <= bounds.Upper ? 1 : 0;
    }

    [Fact]
    public void Bounds_on_a_life_and_on_a_probability_are_the_same_statement()
    {
        var known = new WeibullUncertainty(Shifted);
        Assert.Equal(0.1, known.ProbabilityBounds(known.QuantileBounds(0.1, 0.9).Lower, 0.9).Upper, 1e-8);
    }

    private static LifeData Failures(params double[] lives) => new(lives.Select(life => new LifeGroup(life, true)));

    /// <summary>A test that stops at a given failure.</summary>
    private static LifeData Draw(Weibull truth, int units, int failures, RandomStream random)
    {
        double[] lives =
        [
            .. Enumerable.Range(0, units).Select(_ => truth.Quantile(random.NextDouble())).Order().Take(failures),
        ];
        return new([.. Failures(lives).Groups, new(lives[^1], false, units - failures)]);
    }
}
