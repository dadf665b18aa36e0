namespace RailFunctions.Core.Analyses.Reports;

/// <summary>Remaining life as every report shows it.</summary>
internal static class LifeFigures
{
    /// <param name="thing">Such as "track".</param>
    /// <param name="work">What puts it right, such as "tamping".</param>
    public static string Headline(RemainingLife life, string thing, string work) =>
        life switch
        {
            { AlreadyAtLimit: > 0.99 } => $"The {thing} has reached its limit.",
            { P05: null } => $"The limit lies beyond the horizon of {Prose.Number(life.Horizon)} {life.Unit}.",
            { P05: 0 } =>
                $"The {thing} may be at its limit already: the probability is {Prose.Percent(life.AlreadyAtLimit)}.",
            { Calendar.P05: DateOnly date } => $"Plan {work} by {Prose.Date(date)} for a 5% risk of passing the limit.",
            _ => $"Plan {work} within {life.Say(life.P05)} for a 5% risk of passing the limit.",
        };

    public static IEnumerable<KeyFigure> KeyFigures(RemainingLife life) =>
        [
            new("Life left, cautious", life.Say(life.P05), Note("5% reach the limit sooner", life.Calendar?.P05)),
            new("Life left, median", life.Say(life.P50), Note("half reach it sooner", life.Calendar?.P50)),
            new("Life left, hopeful", life.Say(life.P95), Note("95% reach it sooner", life.Calendar?.P95)),
        ];

    /// <summary>"median 4420 km; 90% between 3920 km and 4720 km".</summary>
    public static string InWords(RemainingLife life) =>
        life switch
        {
            { P95: 0 } => "none, the limit is already reached",
            { P05: null } => $"beyond the horizon of {Prose.Number(life.Horizon)} {life.Unit}",
            _ => $"median {life.Say(life.P50)}{On(life.Calendar?.P50)}, 90% between "
                + $"{life.Say(life.P05)}{On(life.Calendar?.P05)} and {life.Say(life.P95)}{On(life.Calendar?.P95)}",
        };

    public static Section Section(RemainingLife life, string text, params Marker[] markers)
    {
        if (life.BeyondHorizon >= 0.001)
        {
            text +=
                $" The probability of not reaching the limit within {Prose.Number(life.Horizon)} {life.Unit} is "
                + $"{Prose.Percent(life.BeyondHorizon)}.";
        }

        if (life.AlreadyAtLimit >= 0.001)
        {
            text += $" The probability that it is already reached is {Prose.Percent(life.AlreadyAtLimit)}.";
        }

        // The first and last bins hold the far tails, and would flatten the rest.
        DensityBin[] bulk = [.. life.Density.Skip(1).SkipLast(1)];
        if (bulk.Length < 2 || life.BeyondHorizon + life.AlreadyAtLimit > 0.995)
        {
            return new Section("Remaining life", text);
        }

        bool isLog = bulk[^1].To - bulk[^1].From > 2 * (bulk[0].To - bulk[0].From);
        var axis = new Axis($"Remaining life ({life.Unit})")
        {
            IsLogarithmic = isLog,
            Least = bulk[0].From,
            Most = bulk[^1].To,
        };
        Marker[] median = life.P50 is > 0 and double p50 ? [new("Median", Tone.Measured, X: p50)] : [];
        var density = new Bars(
            null,
            Tone.Model,
            [.. bulk.Select(bin => (bin.From, bin.To, 100 * bin.Density * (bin.To - bin.From)))]
        );
        var probability = new Line(
            null,
            Tone.Model,
            [.. life.ProbabilityOfLimit.Select(point => (point.Life, 100 * point.Probability))]
        );
        return new Section("Remaining life", text)
        {
            Charts =
            [
                new(
                    "Density",
                    axis,
                    new Axis("Probability in each bar (%)") { Least = 0 },
                    [density, .. median, .. markers]
                ),
                new(
                    "Probability of having reached the limit",
                    axis,
                    new Axis("%") { Least = 0, Most = 100 },
                    [probability, .. markers]
                ),
            ],
        };
    }

    private static string On(DateOnly? date) => date is DateOnly day ? $" ({Prose.Date(day)})" : "";

    private static string Note(string meaning, DateOnly? date) =>
        date is DateOnly day ? $"{Prose.Date(day)}; {meaning}" : meaning;
}
