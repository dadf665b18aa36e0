using CsCheck;
using RailFunctions.Core.Analyses;
using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.Tests.Analyses;

public class RemainingLifeTests
{
    [Fact]
    public void An_exponential_life_has_its_closed_form()
    {
        var life = RemainingLife
            .Of(t => 1 - Math.Exp(-t / 100), "km", horizon: 250)
            .WithCalendar(2, new DateOnly(2026, 1, 1));
        Assert.Equal(-100 * Math.Log(0.95), life.P05!.Value, 1e-8);
        Assert.Equal(100 * Math.Log(2), life.P50!.Value, 1e-8);
        Assert.Null(life.P95);
        Assert.Equal(Math.Exp(-2.5), life.BeyondHorizon, 1e-12);
        Assert.All(life.Density, bin => Assert.Equal(Math.Exp(-(bin.From + bin.To) / 200) / 100, bin.Density, 1e-5));
        Assert.Equal(new LifeCalendar(2, new(2026, 1, 1), new(2026, 1, 3), new(2026, 2, 4), null), life.Calendar);
    }

    [Fact]
    public void No_sample_is_ever_dropped() =>
        Gen.OneOf(Gen.Double[0, 2000], Gen.Const(0.0), Gen.Const(double.PositiveInfinity), Gen.Const(7.0))
            .Array[1, 60]
            .Holds(lives =>
            {
                var life = RemainingLife.Of(new WeightedSample(lives), "days", horizon: 1000);
                Assert.Equal(lives.Count(each => each > 1000) / (double)lives.Length, life.BeyondHorizon, 1e-12);
                Assert.Equal(
                    1,
                    life.AlreadyAtLimit
                        + life.Density.Sum(bin => bin.Density * (bin.To - bin.From))
                        + life.BeyondHorizon,
                    1e-9
                );
                Assert.Equal(life.BeyondHorizon > 0.5 + 1e-9, life.P50 is null);
                Assert.Equal(
                    life.ProbabilityOfLimit.Select(point => point.Probability).Order(),
                    life.ProbabilityOfLimit.Select(point => point.Probability)
                );
            });
}
