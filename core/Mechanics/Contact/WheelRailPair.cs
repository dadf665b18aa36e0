using RailFunctions.Core.Measurements;
using RailFunctions.Core.Mechanics.Profiles;
using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.Mechanics.Contact;

/// <summary>
/// A rigid wheelset on two rails, both sides alike, in the plane across the track. Everything is told of the right
/// wheel: the left one at a shift is the right one at the opposite shift. Yaw is too small to move the contact
/// sideways.
/// </summary>
internal sealed class WheelRailPair
{
    public const double GaugeDepthMm = 14;

    /// <summary>The rail's surface is held as strips of this width.</summary>
    public const double StripMm = 0.1;

    private const double TapeCircleFromBackMm = 70;

    public WheelRailPair(Profile wheel, Profile rail, double gaugeMm, double flangeBackSpacingMm, double radiusMm)
    {
        (Wheel, RadiusMm, TapeCircleMm) = (wheel, radiusMm, flangeBackSpacingMm / 2 + TapeCircleFromBackMm);
        int inside = Array.FindIndex(rail.Points, point => point.Z <= GaugeDepthMm);
        (Point a, Point b) = (rail.Points[Math.Max(0, inside - 1)], rail.Points[inside]);
        RailOriginMm = gaugeMm / 2 - (inside == 0 ? a.Y : double.Lerp(a.Y, b.Y, (GaugeDepthMm - a.Z) / (b.Z - a.Z)));
        Rail =
        [
            .. rail.Along(StripMm)
                .Where(point => point.Z < 25)
                .Select(point => point with { Y = point.Y + RailOriginMm }),
        ];
        if (gaugeMm / 2 - TapeCircleMm is < -60 or > -15)
        {
            throw new InputException(
                $"Wheels {flangeBackSpacingMm} mm apart don't run on a gauge of {gaugeMm} mm. Check "
                    + "'flangeBackSpacingMm' and 'gaugeMm'."
            );
        }
    }

    public Profile Wheel { get; }

    /// <summary>The middle of each strip, with y from the middle of the track.</summary>
    public Point[] Rail { get; }

    public double RailOriginMm { get; }

    public double RadiusMm { get; }

    /// <summary>From the middle of the wheelset.</summary>
    public double TapeCircleMm { get; }

    /// <summary>The wheel as it lies on the rail when the wheelset rolls so that both its wheels touch.</summary>
    /// <param name="shiftMm">Of the axle. Positive moves this wheel's flange towards its rail.</param>
    public Gap At(double shiftMm) => Separation(shiftMm, Roll(shiftMm));

    /// <summary>Positive lifts this wheel.</summary>
    public double Roll(double shiftMm) =>
        shiftMm == 0
            ? 0
            : Roots.Rising(
                roll => Separation(shiftMm, roll).LeastMm - Separation(-shiftMm, -roll).LeastMm,
                -0.03,
                0.03
            );

    /// <summary>This wheel's rolling radius less the other's.</summary>
    public double RollingRadiusDifferenceMm(double shiftMm) => At(shiftMm).First.RadiusMm - At(-shiftMm).First.RadiusMm;

    /// <summary>The wheel at a shift and a roll of its own, lowered until it touches.</summary>
    public Gap Separation(double shiftMm, double roll)
    {
        (double sine, double cosine) = Math.SinCos(roll);
        var strips = new GapStrip[Rail.Length];
        double lift = 0;
        for (int pass = 0; pass < (roll == 0 ? 1 : 2); pass++)
        {
            // Each point of the rail as the wheel sees it. How high the axle is matters only through the roll.
            double least = double.PositiveInfinity;
            for (int index = 0; index < strips.Length; index++)
            {
                double across = Rail[index].Y - shiftMm,
                    down = Rail[index].Z + RadiusMm + lift;
                double y = cosine * across - sine * down - TapeCircleMm,
                    z = sine * across + cosine * down - RadiusMm - lift;
                double height = Wheel.Height(y);
                strips[index] = new GapStrip(Wheel.Spans(y) ? z - height : 1e3, y, Rail[index].Y, RadiusMm + height);
                least = Math.Min(least, strips[index].VerticalMm);
            }

            lift = -least;
        }

        return new Gap(strips, -lift, Wheel, roll);
    }
}
