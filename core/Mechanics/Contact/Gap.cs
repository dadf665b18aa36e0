using RailFunctions.Core.Mechanics.Profiles;

namespace RailFunctions.Core.Mechanics.Contact;

/// <summary>One strip of the rail under the wheel.</summary>
/// <param name="VerticalMm">
/// The distance between them along the wheel's radius, with the axle at its nominal height.
/// </param>
/// <param name="WheelYMm">From the tape circle.</param>
/// <param name="TrackYMm">From the middle of the track.</param>
/// <param name="RadiusMm">The wheel's rolling radius.</param>
internal readonly record struct GapStrip(double VerticalMm, double WheelYMm, double TrackYMm, double RadiusMm);

/// <summary>The undeformed distance between a wheel and a rail that just touch, along the rail's outline.</summary>
/// <param name="LeastMm">How far the wheel had to come down to touch.</param>
internal sealed record Gap(GapStrip[] Strips, double LeastMm, Profile Wheel, double Roll)
{
    /// <summary>Where rigid bodies would touch.</summary>
    public GapStrip First => Strips.MinBy(strip => strip.VerticalMm);

    /// <summary>The strip at a distance along the rail's outline, between those that are held.</summary>
    public GapStrip At(double alongMm)
    {
        double place = Math.Clamp(alongMm / WheelRailPair.StripMm, 0, Strips.Length - 1.000001),
            share = place - (int)place;
        (GapStrip a, GapStrip b) = (Strips[(int)place], Strips[(int)place + 1]);
        return new GapStrip(
            double.Lerp(a.VerticalMm, b.VerticalMm, share),
            double.Lerp(a.WheelYMm, b.WheelYMm, share),
            double.Lerp(a.TrackYMm, b.TrackYMm, share),
            double.Lerp(a.RadiusMm, b.RadiusMm, share)
        );
    }

    /// <summary>Of the contact plane to the track's: about 0.03 rad on the tread and over 1 on the flange.</summary>
    public double Angle(double alongMm) => Wheel.Angle(At(alongMm).WheelYMm) + Roll;

    /// <summary>The patch under a normal force, around the first touch.</summary>
    public Patch Press(NormalContact model, double forceN, Steel steel, Range? part = null)
    {
        Patch patch = model.Solve(Flattened(part), forceN, steel);
        double centre = patch.Centre,
            radius = At(centre).RadiusMm;
        double slope =
            (At(centre + WheelRailPair.StripMm).RadiusMm - At(centre - WheelRailPair.StripMm).RadiusMm)
            / (2 * WheelRailPair.StripMm);
        return new Patch([
            .. patch.Strips.Select(strip =>
                strip with
                {
                    CurvatureSlip = (radius + slope * (strip.S - centre) - At(strip.S).RadiusMm) / radius,
                }
            ),
        ]);
    }

    /// <summary>
    /// The normal gap, laid out flat around the first touch. A second touch at a very different angle is another
    /// contact, which one normal force can't describe, so it is held clear.
    /// </summary>
    public FlatGap Flattened(Range? part = null)
    {
        (int start, int length) = (part ?? ..).GetOffsetAndLength(Strips.Length);
        int touch = Enumerable.Range(start, length).MinBy(index => Strips[index].VerticalMm);
        double angle = Wheel.Angle(Strips[touch].WheelYMm);
        double[] normal = new double[Strips.Length];
        for (int index = 0; index < normal.Length; index++)
        {
            double vertical = Strips[index].VerticalMm - Strips[touch].VerticalMm;
            double own = vertical < 3 ? Wheel.Angle(Strips[index].WheelYMm) : angle;
            normal[index] =
                index >= start && index < start + length && Math.Abs(own - angle) < 0.6
                    ? vertical * Math.Cos(own)
                    : 1e3;
        }

        return new FlatGap(normal, WheelRailPair.StripMm, Strips[touch].RadiusMm / Math.Cos(angle));
    }
}

/// <summary>The gap g(s) + x² / 2R between two half-spaces, which is all that a normal-contact model needs.</summary>
/// <param name="NormalMm">g at even steps of s, with a least value of zero.</param>
/// <param name="RollingRadiusMm">R, of the curvature in the direction of rolling.</param>
internal sealed record FlatGap(double[] NormalMm, double StepMm, double RollingRadiusMm)
{
    public double At(double s)
    {
        double place = s / StepMm;
        return place < 0 || place >= NormalMm.Length - 1
            ? 1e3
            : double.Lerp(NormalMm[(int)place], NormalMm[(int)place + 1], place - (int)place);
    }

    /// <summary>Where the bodies would overlap if pressed together by a depth.</summary>
    public Overlap Overlap(double depthMm)
    {
        List<(double From, double To)> islands = [];
        (double area, double moment) = (0, 0);
        for (int index = 0; index + 1 < NormalMm.Length; index++)
        {
            double a = depthMm - NormalMm[index],
                b = depthMm - NormalMm[index + 1];
            if (a > 0 || b > 0)
            {
                double start = index + (a > 0 ? 0 : a / (a - b)),
                    end = index + (b > 0 ? 1 : a / (a - b));
                double piece = (end - start) * (Math.Max(a, 0) + Math.Max(b, 0));
                (area, moment) = (area + piece, moment + piece * (start + end) / 2);
                if (a <= 0 || index == 0)
                {
                    islands.Add((StepMm * start, 0));
                }

                islands[^1] = (islands[^1].From, StepMm * end);
            }
        }

        return new Overlap(islands, StepMm * moment / area);
    }
}

/// <param name="Islands">Along the rail's outline. Worn profiles can touch in several places at once.</param>
/// <param name="Centre">Of the overlap's area.</param>
internal sealed record Overlap(IReadOnlyList<(double From, double To)> Islands, double Centre)
{
    public double From => Islands[0].From;

    public double To => Islands[^1].To;

    /// <summary>Without the gaps between the islands.</summary>
    public double Width => Islands.Sum(island => island.To - island.From);

    /// <summary>The place that has so much of the width before it.</summary>
    public double After(double widthMm)
    {
        foreach ((double from, double to) in Islands)
        {
            if (widthMm <= to - from)
            {
                return from + widthMm;
            }

            widthMm -= to - from;
        }

        return To;
    }
}
