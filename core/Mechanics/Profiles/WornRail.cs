using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.Mechanics.Profiles;

/// <summary>
/// The shape that a rail is taken to have where only its vertical wear is known: the head is lowered, and flattens
/// until its crown's radius has doubled at 12 mm.
/// </summary>
internal static class WornRail
{
    private const double DoublingMm = 12,
        DeepestMm = 30;

    private static readonly double[] Areas = [.. Grid.Linear(0, DeepestMm, 61).Select(Integrate)];

    /// <summary>With its new top at z = 0.</summary>
    public static Profile Of(Profile rail, double depthMm) =>
        new(
            rail.Name,
            isWheel: false,
            rail.Points.Select(point => point with { Z = Worn(point.Z, depthMm) - depthMm })
        );

    /// <summary>The area that a UIC60 head has lost at a depth.</summary>
    public static double AreaMm2(double depthMm)
    {
        double place = depthMm / DeepestMm * (Areas.Length - 1);
        int below = Math.Clamp((int)place, 0, Areas.Length - 2);
        return double.Lerp(Areas[below], Areas[below + 1], place - below);
    }

    public static double DepthMm(double areaMm2)
    {
        int found = Array.BinarySearch(Areas, areaMm2),
            below = Math.Clamp(found < 0 ? ~found - 1 : found, 0, Areas.Length - 2);
        return (below + (areaMm2 - Areas[below]) / (Areas[below + 1] - Areas[below])) * DeepestMm / (Areas.Length - 1);
    }

    private static double Worn(double z, double depthMm) => Math.Max(z, depthMm + z / (1 + depthMm / DoublingMm));

    private static double Integrate(double depthMm) =>
        StandardProfiles
            .Uic60.Points.Zip(StandardProfiles.Uic60.Points.Skip(1), (a, b) =>
                (b.Y - a.Y) * (Worn(a.Z, depthMm) - a.Z + Worn(b.Z, depthMm) - b.Z) / 2
            )
            .Sum();
}
