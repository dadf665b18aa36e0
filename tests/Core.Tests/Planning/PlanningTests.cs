using CsCheck;
using RailFunctions.Core.Analyses;
using RailFunctions.Core.Planning;
using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.Tests.Planning;

public class PlanningTests
{
    private static readonly DateOnly Today = new(2027, 1, 1);

    [Fact]
    public void The_assignment_is_as_cheap_as_the_best_of_all() =>
        Gen.Select(Gen.Int[1, 6], Gen.Int[0, 2].Array[1, 3], Gen.Int)
            .Holds(each =>
            {
                (int jobs, int[] capacities, var random) = (
                    each.Item1,
                    [.. each.Item2, 99],
                    new RandomStream(each.Item3)
                );
                double[][] costs =
                [
                    .. Enumerable.Range(0, jobs).Select(_ => capacities.Select(_ => random.Next(6) / 3.0).ToArray()),
                ];
                int[] slots = Assignment.Solve(costs, capacities);
                Assert.All(slots.CountBy(slot => slot), used => Assert.InRange(used.Value, 0, capacities[used.Key]));
                Assert.Equal(Least(costs, capacities), slots.Select((slot, job) => costs[job][slot]).Sum(), 1e-9);
            });

    [Fact]
    public void The_plan_is_as_cheap_as_the_best_of_all_and_never_late_with_room_to_spare() =>
        Gen.Select(Gen.Int[-60, 110], Gen.Int[20, 400])
            .Array[1, 6]
            .Holds(lives =>
            {
                var settings = new NetworkSettings
                {
                    PlanMonths = 4,
                    MonthlyCapacity = 1,
                    Tamping = new() { Cost = 10, OverdueCostPerMonth = 25 },
                };
                AgedAsset[] assets =
                [
                    .. lives.Select(
                        (life, at) => Age($"{at}", settings, Result(Even(life.Item1, life.Item1 + life.Item2)))
                    ),
                ];
                (RankedAsset[] planned, PlanSummary plan) = MaintenancePlan.Schedule(assets, Today, settings);
                Assert.Equal(
                    Least([.. assets.SelectMany(asset => asset.Costs)], [1, 1, 1, 1, 99]),
                    plan.ExpectedCost,
                    1e-9
                );
                Assert.Equal(
                    Math.Max(0, planned.Sum(asset => asset.Jobs.Count) - 4) > 0,
                    plan.DoesNotFit > 0 && plan.Months.All(month => month.Jobs.Count > 0)
                );
                Assert.Equal(
                    (0, 0),
                    MaintenancePlan.Schedule(assets, Today, settings with { MonthlyCapacity = null }).Plan is var free
                        ? (free.Late, free.DoesNotFit)
                        : default
                );
            });

    [Fact]
    public void A_months_cost_is_the_wasted_service_and_the_time_past_the_limit()
    {
        // The risk reaches 5% on 2 March, and is 0, 4% and 35% at the ends of the first three months.
        var settings = new NetworkSettings
        {
            PlanMonths = 3,
            Tamping = new()
            {
                Cost = 100,
                ServiceMonths = 10,
                OverdueCostPerMonth = 1000,
            },
        };
        AgedAsset aged = Age("a", settings, Result(Even(55, 155)));
        Assert.Equal(new DateOnly(2027, 3, 2), aged.Asset.LatestDate);
        Assert.Equal([120, 110, 140, 490], aged.Costs[0], (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void Mechanisms_combine_and_the_earlier_one_governs()
    {
        RankedAsset asset = Age(
            "a",
            new(),
            Result(Even(0, 3650)) with
            {
                Segments = [new(0, 200, Today, Even(0, 3650), 0), new(200, 400, Today, Even(400, 500), 0)],
            },
            Result(Even(0, 730)) with
            {
                Analysis = "rail-fatigue",
                Work = Work.Grinding,
                Segments = [new(3, 200, Today, Even(0, 730), 0)],
            }
        ).Asset;
        Assert.Equal(
            ("rail-fatigue", Work.Grinding, Today.AddDays(36)),
            (asset.Mechanism, asset.Action, asset.LatestDate)
        );
        Assert.Equal(1 - 0.9 * 0.5, asset.Probability!.Within12Months, 1e-3);
        Assert.Equal(["rail-fatigue", "settlement"], asset.Segments.Select(segment => segment.Mechanism));
        Assert.Equal([Work.Grinding, Work.Tamping], asset.Jobs.Select(job => job.Action));
    }

    [Fact]
    public void The_ranking_puts_the_overdue_first_keeps_the_undated_and_shows_the_change()
    {
        var settings = new NetworkSettings();
        RankedAsset[] before = Ranking.Rank(
            [Age("a", settings, Result(Even(100, 200))).Asset, Age("b", settings, Result(Even(300, 400))).Asset],
            new Dictionary<string, RankedAsset>(),
            Today
        );
        RankedAsset[] now = Ranking.Rank(
            [
                Age("undated", settings, Result(null) with { Reason = "No rate." }).Asset,
                Age("a", settings, Result(Even(100, 200))).Asset,
                Age("b", settings, Result(Even(50, 150))).Asset,
                Age("old", settings, Result(Even(-100, 900)) with { DataDate = Today.AddDays(-400) }).Asset,
                Age("broken", settings, Result(null) with { AlreadyAtLimit = 1, Reason = "No rate." }).Asset,
            ],
            before.ToDictionary(asset => asset.Asset),
            Today
        );
        Assert.Equal(["broken", "old", "b", "a", "undated"], now.Select(asset => asset.Asset));
        Assert.Equal((-250, -1, 0), (now[2].Change!.P50Days, now[2].Change!.PlacesUp, now[3].Change!.P50Days));
        Assert.Equal((true, 400, null), (now[1].IsStale, now[1].DataAgeDays, now[1].Change));
        Assert.Equal(["settlement: No rate."], now[4].Reasons);
    }

    [Fact]
    public void The_stored_curve_keeps_the_lifes_dates_and_probabilities()
    {
        RemainingLife life = RemainingLife
            .Of(km => 1 - Math.Exp(-Math.Pow(km / 5000, 2)), "km", 1e5)
            .WithCalendar(10, Today);
        RiskCurve curve = RiskCurve.Of(life)!;
        Assert.Equal(
            (life.Calendar!.P05, life.Calendar.P50, life.Calendar.P95),
            (curve.DateAt(0.05), curve.DateAt(0.5), curve.DateAt(0.95))
        );
        Assert.All(Grid.Linear(0, 2000, 200), days =>
            Assert.Equal(1 - Math.Exp(-Math.Pow(days / 500, 2)), curve.By(Today.DayNumber + days), 0.004)
        );
    }

    private static double Least(double[][] costs, int[] room) =>
        costs.Length == 0
            ? 0
            : Enumerable
                .Range(0, room.Length)
                .Where(slot => room[slot] > 0)
                .Min(slot =>
                    costs[0][slot] + Least(costs[1..], [.. room.Select((left, at) => at == slot ? left - 1 : left)])
                );

    /// <summary>The limit is as likely on any day between two.</summary>
    private static RiskCurve Even(int fromDays, int toDays) =>
        new([Today.DayNumber + fromDays, Today.DayNumber + toDays], [0, 1]);

    private static Outlook Result(RiskCurve? curve) =>
        new("settlement", Work.Tamping, Today, curve, 0, null, [], true, 0);

    private static AgedAsset Age(string asset, NetworkSettings settings, params Outlook[] results) =>
        new Ageing(Today, settings).Age(asset, [.. results.Select(each => ("run", each))], [], false);
}
