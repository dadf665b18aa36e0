using MathNet.Numerics;
using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.Mechanics.Profiles;

/// <summary>The built-in wheel and rail, from their standard dimensions.</summary>
internal static class StandardProfiles
{
    /// <summary>ORE S1002, by the polynomials and arcs that define it for a flange of 32.5 mm.</summary>
    public static Profile S1002 { get; } =
        new("S1002", isWheel: true, Grid.Linear(-70, 60, 2601).Select(y => new Point(y, WheelHeight(y))));

    /// <summary>
    /// UIC60, upright: a crown of radius 300 mm, shoulders of 80 mm, corners of 13 mm and sides at 1:20.
    /// </summary>
    public static Profile Uic60 { get; } = Rail();

    private static double WheelHeight(double y) =>
        y switch
        {
            > 32.15796 => 1.364323640 - y / 15,
            > -26 => Polynomial.Evaluate(
                y,
                0,
                -3.358537058e-2,
                1.565681624e-3,
                -2.810427944e-5,
                5.844240864e-8,
                -1.562379023e-8,
                5.309217349e-15,
                -5.957839843e-12,
                2.646656573e-13
            ),
            > -35 => -Polynomial.Evaluate(
                y,
                4.320221063e3,
                1.038384026e3,
                1.065501873e2,
                6.051367875,
                2.054332446e-1,
                4.169739389e-3,
                4.687195829e-5,
                2.252755540e-7
            ),
            > -38.426669071 => 16.446 - Arc(13, y + 26.210665),
            > -39.764473993 => -93.576667419 - 2.747477419 * y,
            > -49.662510381 => 8.834924130 + Arc(20, y + 58.558326413),
            > -62.764705882 => 16 + Arc(12, y + 55),
            _ => 9.519259302 + Arc(20.5, y + 49.5),
        };

    private static double Arc(double radius, double across) =>
        Math.Sqrt(Math.Max(0, radius * radius - across * across));

    private static Profile Rail()
    {
        // The crown is 20.456 mm wide, and 52.053 mm with the shoulders. Each arc goes on from the one before.
        double crownEnd = Math.Asin(20.456 / 2 / 300),
            shoulderEnd = Math.Asin(Math.Sin(crownEnd) + (52.053 - 20.456) / 2 / 80);
        List<Point> half = [new(0, 0)];
        double start = 0;
        foreach ((double radius, double end) in new[] { (300, crownEnd), (80, shoulderEnd), (13, Math.Atan(20)) })
        {
            var centre = new Point(half[^1].Y - radius * Math.Sin(start), half[^1].Z + radius * Math.Cos(start));
            half.AddRange(
                Grid.Linear(start, end, 2 + (int)(radius * (end - start) / Profile.StepMm))
                    .Skip(1)
                    .Select(angle => new Point(
                        centre.Y + radius * Math.Sin(angle),
                        centre.Z - radius * Math.Cos(angle)
                    ))
            );
            start = end;
        }

        half.Add(new Point(half[^1].Y + (37.5 - half[^1].Z) / 20, 37.5));
        return new Profile(
            "UIC60",
            isWheel: false,
            half.Skip(1).Reverse().Select(point => point with { Y = -point.Y }).Concat(half)
        );
    }
}
