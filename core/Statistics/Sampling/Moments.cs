namespace RailFunctions.Core.Statistics.Sampling;

/// <summary>A distribution's mean, and its second to fourth moments about that mean.</summary>
internal readonly record struct Moments(double Mean, double Variance = 0, double Third = 0, double Fourth = 0)
{
    public static Moments Mix(IReadOnlyList<(double Weight, Moments Part)> parts)
    {
        double total = parts.Sum(each => each.Weight),
            mean = parts.Sum(each => each.Weight * each.Part.Mean) / total;
        (double second, double third, double fourth) = (0, 0, 0);
        foreach ((double weight, Moments part) in parts)
        {
            Moments about = part.About(mean);
            (second, third, fourth) = (
                second + weight * about.Variance,
                third + weight * about.Third,
                fourth + weight * about.Fourth
            );
        }

        return new Moments(mean, second / total, third / total, fourth / total);
    }

    public static Moments Of(IEnumerable<double> values) => Mix([.. values.Select(value => (1.0, new Moments(value)))]);

    /// <summary>From the first four moments about zero.</summary>
    public static Moments FromRaw(double m1, double m2, double m3, double m4) =>
        new(
            m1,
            Math.Max(0, m2 - m1 * m1),
            m3 - 3 * m1 * m2 + 2 * m1 * m1 * m1,
            m4 - 4 * m1 * m3 + 6 * m1 * m1 * m2 - 3 * Math.Pow(m1, 4)
        );

    /// <summary>Of offset + scale · x.</summary>
    public Moments Scaled(double offset, double scale) =>
        new(offset + scale * Mean, scale * scale * Variance, Math.Pow(scale, 3) * Third, Math.Pow(scale, 4) * Fourth);

    private Moments About(double centre)
    {
        double d = Mean - centre;
        return new Moments(
            centre,
            Variance + d * d,
            Third + 3 * d * Variance + d * d * d,
            Fourth + 4 * d * Third + 6 * d * d * Variance + d * d * d * d
        );
    }
}
