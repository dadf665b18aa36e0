using System.Text.Json;
using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;
using RailFunctions.Core.Analyses;
using RailFunctions.Core.Measurements;
using RailFunctions.Core.Settlement;
using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.Tests.Settlement;

/// <summary>The figures in docs/settlement.md. Each test prints its own.</summary>
public class AccuracyStudies(ITestOutputHelper output)
{
    private const int Sections = 200;

    /// <summary>From a tenth, the target is 80% inside. The other two only guard against getting worse.</summary>
    [Theory]
    [InlineData(10, 0.03, 0.8)]
    [InlineData(3, 0.03, 0.6)]
    [InlineData(30, 0.05, 0.6)]
    public void Real_ballast_is_forecast_from_a_part_of_its_cycles(int divisor, double mostError, double leastCoverage)
    {
        List<(string Class, ForecastPoint Forecast, double Measured, bool IsLast)> pairs = [];
        List<double> lastValueErrors = [];
        foreach ((string stress, _, (double Cycles, double Strain)[] all) in LongTests())
        {
            (double Cycles, double Strain)[] known = [.. all.Where(row => row.Cycles <= all[^1].Cycles / divisor)],
                later = all[known.Length..];
            SettlementDetails details = Run(
                $$"""{{{stress}}, "forecastCycles": {{JsonSerializer.Serialize(later.Select(row => row.Cycles))}}}""",
                Given.Csv("early.csv", "cycles,strain", known.Select(row => new object[] { row.Cycles, row.Strain }))
            );
            foreach (
                (string name, var forecast) in details
                    .Classes.Select(each => ($"{each.Name}", each.Forecast))
                    .Prepend(("Averaged", details.Forecast))
            )
            {
                pairs.AddRange(forecast.Zip(later, (point, row) => (name, point, row.Strain, row == later[^1])));
            }

            lastValueErrors.Add(Math.Abs(known[^1].Strain / all[^1].Strain - 1));
        }

        var scores = pairs
            .GroupBy(pair => pair.Class)
            .ToDictionary(
                group => group.Key,
                group =>
                    (
                        Error: group
                            .Where(pair => pair.IsLast)
                            .Select(pair => Math.Abs(pair.Forecast.P50 / pair.Measured - 1))
                            .Median(),
                        Coverage: group.Average(pair =>
                            pair.Forecast.P05 <= pair.Measured && pair.Measured <= pair.Forecast.P95 ? 1 : 0
                        ),
                        Width: group.Select(pair => (pair.Forecast.P95 - pair.Forecast.P05) / pair.Measured).Median()
                    )
            );
        foreach ((string name, var score) in scores)
        {
            output.WriteLine(
                $"{name}: error {score.Error:P1}, coverage {score.Coverage:P1} of {pairs.Count / 4}, width "
                    + $"{score.Width:P1}"
            );
        }

        output.WriteLine($"Last value: error {lastValueErrors.Median():P1}");
        Assert.Equal(9, lastValueErrors.Count);
        Assert.InRange(scores["Averaged"].Error, 0, mostError);
        Assert.InRange(scores["Averaged"].Coverage, leastCoverage, 0.98);
        Assert.InRange(scores["Averaged"].Width, 0, 0.2);
    }

    [Fact]
    public void On_real_ballast_the_shakedown_class_outranks_both_of_the_papers()
    {
        PlausibilityPoint[][] rankings =
        [
            .. LongTests().Select(test => Run($$"""{{{test.Stress}}}""", test.File).Plausibility.SkipLast(1).ToArray()),
        ];
        int best = rankings.Sum(test =>
            test.Count(point => point.Prospective.MaxBy(each => each.Value).Key == "shakedown")
        );
        output.WriteLine(
            $"Elasto-plastic over logarithmic at {rankings.Sum(test => test.Count(PhysicsWins))} of "
                + $"{rankings.Sum(test => test.Length)} "
                + $"measurements, at the first in {rankings.Count(test => PhysicsWins(test[0]))} tests and at all in "
                + $"{rankings.Count(test => test.All(PhysicsWins))}"
        );
        output.WriteLine($"Shakedown best at {best}");
        Assert.True(best > 0.8 * rankings.Sum(test => test.Length));

        static bool PhysicsWins(PlausibilityPoint point) =>
            point.LogProspectiveEvidence["elasto-plastic"] > point.LogProspectiveEvidence["logarithmic"];
    }

    /// <summary>Half straight and half exponential, recorded 6 to 16 times up to 40% to 80% of their life.</summary>
    [Fact]
    public void Simulated_track_sections_end_inside_their_intervals()
    {
        int held = Enumerable
            .Range(0, Sections)
            .Count(section =>
            {
                var random = new RandomStream(2, "track", section);
                double start = random.Uniform(0.6, 1.2),
                    life = 365 * random.Uniform(2, 9),
                    noise = random.Uniform(0.02, 0.08);
                double[] days =
                [
                    .. Grid.Linear(0, random.Uniform(0.4, 0.8) * life, random.Next(6, 17))
                        .Select(day => Math.Round(day)),
                ];
                double Truth(double day) =>
                    section % 2 == 0 ? double.Lerp(start, 2, day / life) : start * Math.Pow(2 / start, day / life);
                SourceFile file = Given.Csv(
                    "synthetic.csv",
                    "date,level_sd_mm",
                    days.Select(day =>
                        new object[]
                        {
                            new DateOnly(2015, 1, 1).AddDays((int)day),
                            Truth(day) + noise * random.Normal(),
                        }
                    )
                );
                RemainingLife forecast = Given.Analyze("settlement", "{}", file).RemainingLife;
                return Holds(forecast.Brief(), life - days[^1]);
            });
        output.WriteLine($"Track sections: {held} of {Sections}");
        Assert.InRange(held, 0.85 * Sections, 0.95 * Sections);
    }

    /// <summary>
    /// A third each logarithmic, a power of the cycles, and a hyperbola with creep. None is drawn from a prior.
    /// </summary>
    [Fact]
    public void Simulated_ballast_sections_end_inside_their_intervals()
    {
        (string Class, bool Holds)[] outcomes =
        [
            .. Enumerable
                .Range(0, Sections)
                .SelectMany(section =>
                {
                    var random = new RandomStream(2, "ballast", section);
                    double size = random.Uniform(0.02, 0.1),
                        power = random.Uniform(0.1, 0.3),
                        knee = random.Uniform(100, 2000);
                    double last = random.Uniform(2e4, 2e5),
                        end = last * random.Uniform(1.5, 6),
                        noise = size * random.Uniform(0.003, 0.015);
                    double Truth(double n) =>
                        size
                        * (section % 3) switch
                        {
                            0 => (1 + Math.Log(n)) / 12,
                            1 => Math.Pow(n / 1e5, power),
                            _ => 0.6 * n / (n + knee) + 0.08 * Math.Log(1 + n / knee),
                        };
                    SourceFile file = Given.Csv(
                        "synthetic.csv",
                        "cycles,strain",
                        Grid.Logarithmic(10, last, 25)
                            .Select(n => new object[] { n, Truth(n) + noise * random.Normal() })
                    );
                    AnalysisResult result = Given.Analyze(
                        "settlement",
                        $$"""{"particles": 1000, "limitStrain": {{JsonSerializer.Serialize(Truth(end))}}}""",
                        file
                    );
                    return result
                        .DetailsAs<SettlementDetails>()
                        .Classes.Select(each => ($"{each.Name}", Holds(each.RemainingLife, end - last)))
                        .Prepend(("Averaged", Holds(result.RemainingLife.Brief(), end - last)));
                }),
        ];
        Dictionary<string, int> held = outcomes.Where(each => each.Holds).CountBy(each => each.Class).ToDictionary();
        output.WriteLine($"Ballast sections, of {Sections}: {string.Join(", ", held)}");
        Assert.InRange(held["Averaged"], 0.85 * Sections, 0.95 * Sections);
    }

    private static IEnumerable<(string Stress, SourceFile File, (double Cycles, double Strain)[] Rows)> LongTests() =>
        from path in Directory.GetFiles(Given.ReferencePath("ballast")).Order()
        let table = Given.Read(Given.OnDisk(path)).TableOrThrow()
        where table.Values[Columns.Cycles].Max() > 1e5
        select (
            $"\"confiningStressKpa\": {Regex.Match(path, @"confining-(\d+)").Groups[1].Value}",
            Given.OnDisk(path),
            table.Values[Columns.Cycles].Zip(table.Values[Columns.Strain]).Order().ToArray()
        );

    private static bool Holds(LifeBrief life, double truth) =>
        life.P05 <= truth && truth <= (life.P95 ?? double.PositiveInfinity);

    private static SettlementDetails Run(string settings, SourceFile file) =>
        Given.Analyze("settlement", settings, file).DetailsAs<SettlementDetails>();
}
