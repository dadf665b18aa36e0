using CsCheck;
using RailFunctions.Core.Analyses;
using RailFunctions.Core.Settlement;
using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.Tests.Settlement;

public class TrackForecastTests
{
    private static readonly DateOnly Start = new(2022, 1, 1);

    [Fact]
    public void One_recording_gives_the_condition_of_each_whole_segment_and_asks_for_more()
    {
        AnalysisResult result = Given.Analyze("settlement", "{}", Recording("run.csv", 1));
        var segments = result.DetailsAs<SettlementDetails>().Segments;
        Assert.Equal([(1200.0, 1400.0), (1400.0, 1600.0)], segments.Select(each => (each.FromM.Value, each.ToM.Value)));
        Assert.Equal(0.5 / Math.Sqrt(2), segments[0].LevelLeftSdMm.Value, 1e-9);
        Assert.Equal(1 / Math.Sqrt(2), segments[1].LevelLeftSdMm.Value, 1e-9);
        Assert.Null(result.RemainingLife);
        Assert.Contains("too-few-recordings", result.Codes());
        Assert.Equal(0, Given.Analyze("settlement", "{}", Recording("run.csv", 3)).RemainingLife.P95);
    }

    [Fact]
    public void Dated_recordings_forecast_each_segment_and_the_first_to_fail_governs()
    {
        AnalysisResult result = Given.Analyze(
            "settlement",
            """{"limitLevelSdMm": 1.5}""",
            Enumerable
                .Range(0, 8)
                .Select(run => Recording($"run-{Prose.Date(Start.AddDays(100 * run))}.csv", 1 + 0.1 * run))
        );
        var segments = result.DetailsAs<SettlementDetails>().Segments;

        // The amplitude must reach 1.5 √2, from 1.7, at 0.001 a day.
        Property.Near(1000 * (1.5 * Math.Sqrt(2) - 1.7), segments[1].RemainingLife.P50.Value, 0.08);
        Property.Near(2000 * (1.5 * Math.Sqrt(2) - 0.85), segments[0].RemainingLife.P50.Value, 0.15);
        Property.Near(segments[1].RemainingLife.P50.Value, result.RemainingLife.P50.Value, 0.01);
        Assert.Equal(Start.AddDays(700), result.RemainingLife.Calendar.From);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.03)]
    public void Flat_data_is_beyond_the_horizon(double noise)
    {
        var random = new RandomStream(8);
        AnalysisResult result = Given.Analyze(
            "settlement",
            "{}",
            Quality([.. Enumerable.Range(0, 12).Select(_ => 0.9 + noise * random.Normal())])
        );
        Assert.Null(result.RemainingLife.P05);
        Assert.Null(result.RemainingLife.Calendar.P50);
        Assert.Contains("beyond the horizon", result.Summary);
    }

    [Fact]
    public void Tamping_resets_only_the_stretch_that_it_covers()
    {
        SourceFile quality = Quality(1.5, 1.6, 1.7, 1.8, 1.9, 2.05);
        Assert.Equal(0, Given.Analyze("settlement", "{}", quality, Work("tamping", 400, 800)).RemainingLife.P95);
        Assert.Equal(0, Given.Analyze("settlement", "{}", quality, Work("grinding", 0, 200)).RemainingLife.P95);
        Assert.InRange(
            Given.Analyze("settlement", "{}", quality, Work("tamping", 300, 50)).RemainingLife.P50.Value,
            350,
            550
        );

        static SourceFile Work(string action, int from, int to) =>
            Given.Csv(
                "m.csv",
                "date,action,from_m,to_m",
                [
                    [Start.AddDays(500), action, from, to],
                ]
            );
    }

    [Fact]
    public void A_drop_that_lasts_is_probable_tamping_and_one_that_does_not_is_an_outlier()
    {
        AnalysisResult lasting = Given.Analyze("settlement", "{}", Quality(1.4, 1.5, 1.6, 1.7, 0.8, 0.9, 1.0));
        Assert.Equal([Start.AddDays(360)], lasting.DetailsAs<SettlementDetails>().Segments[0].ProbableTamping);
        Assert.InRange(lasting.RemainingLife.P50.Value, 700, 1000);

        AnalysisResult passing = Given.Analyze("settlement", "{}", Quality(1.0, 1.1, 1.2, 0.5, 1.4, 1.5, 1.6));
        Assert.DoesNotContain("probable-tamping", passing.Codes());
        Assert.InRange(passing.RemainingLife.P50.Value, 280, 420);

        AnalysisResult latest = Given.Analyze("settlement", "{}", Quality(1.4, 1.5, 1.6, 1.7, 0.8));
        Assert.Contains("probable-tamping", latest.Codes());
        Assert.True(latest.RemainingLife.P50 < 400, "An unconfirmed drop must not lengthen the life.");
    }

    [Fact]
    public void Any_short_history_gives_a_result_that_accounts_for_all_probability() =>
        Gen.Select(
                Gen.Select(
                    Gen.Int[0, 9],
                    Gen.Int[0, 1],
                    Gen.OneOf(Gen.Const(0.0), Gen.Double[0.2, 3], Gen.Double[0, 50])
                ).Array[1, 16],
                Gen.Int[-1, 11]
            )
            .Holds(each =>
            {
                RemainingLife life = Given
                    .Analyze(
                        "settlement",
                        """{"particles": 200}""",
                        Given.Csv(
                            "q.csv",
                            "date,from_m,level_sd_mm",
                            each.Item1.Select(row =>
                                new object[] { Start.AddDays(row.Item1 * row.Item1 * 40), 200 * row.Item2, row.Item3 }
                            )
                        ),
                        Given.Csv(
                            "m.csv",
                            "date,action",
                            [
                                [Start.AddDays(each.Item2 * each.Item2 * 40), "tamping"],
                            ]
                        )
                    )
                    .RemainingLife;
                Assert.Equal(
                    1,
                    life is null
                        ? 1
                        : life.AlreadyAtLimit
                            + life.BeyondHorizon
                            + life.Density.Sum(bin => bin.Density * (bin.To - bin.From)),
                    1e-6
                );
            });

    private static SourceFile Quality(params double[] deviations) =>
        Given.Csv(
            "q.csv",
            "date,from_m,to_m,level_sd_mm",
            deviations.Select((mm, run) => new object[] { Start.AddDays(90 * run), 0, 200, mm })
        );

    /// <summary>From 1150 m to 1650 m, a wave of 10 m that is twice as high from 1400 m on.</summary>
    private static SourceFile Recording(string name, double amplitudeMm) =>
        Given.Csv(
            name,
            "chainage_m,level_left_mm",
            Grid.Linear(1150, 1650, 2001)
                .Select(m => new object[] { m, amplitudeMm * (m < 1400 ? 0.5 : 1) * Math.Sin(Math.Tau * m / 10) })
        );
}
