using System.ComponentModel.DataAnnotations;
using RailFunctions.Core.Analyses;
using RailFunctions.Core.Measurements;
using RailFunctions.Core.Mechanics.Contact;
using RailFunctions.Core.Mechanics.Profiles;

namespace RailFunctions.Core.Mechanics;

/// <summary>The settings of every analysis that puts a wheel on a rail. docs/contact.md explains each key.</summary>
internal abstract record ContactSettings
{
    [Range(0, 0.1)]
    public double RailInclination { get; init; } = 0.025;

    [Range(600, 1700)]
    public double GaugeMm { get; init; } = 1435;

    /// <summary>Null keeps the usual 75 mm less than the gauge.</summary>
    [Range(500, 1650)]
    public double? FlangeBackSpacingMm { get; init; }

    [Range(150, 800)]
    public double WheelRadiusMm { get; init; } = 460;

    [Range(100, 300)]
    public double YoungsModulusGpa { get; init; } = 210;

    [Range(0.2, 0.4)]
    public double PoissonRatio { get; init; } = 0.28;

    public Steel Steel() => new(1000 * YoungsModulusGpa, PoissonRatio);

    public WheelRailPair Pair(Profile wheel, Profile rail) =>
        new(wheel, rail, GaugeMm, FlangeBackSpacingMm ?? GaugeMm - 75, WheelRadiusMm);
}

/// <summary>An asset's own wheel and rail profiles, each in order of file name.</summary>
internal sealed record AssetProfiles(MeasuredProfile[] Wheels, MeasuredProfile[] Rails)
{
    /// <summary>The last by name, so that dated names give the newest.</summary>
    public Profile Wheel => Wheels.LastOrDefault()?.Profile ?? StandardProfiles.S1002;

    public static AssetProfiles From(RunContext run)
    {
        ILookup<bool, MeasuredProfile> byIsWheel = run.Tables(Kind.Profile)
            .Select(MeasuredProfile.From)
            .ToLookup(each => each.Profile.IsWheel);
        return new AssetProfiles([.. byIsWheel[true]], [.. byIsWheel[false]]);
    }

    /// <summary>A rail from a file is taken as it lies in the track, so only the built-in one is inclined.</summary>
    public Profile Rail(ContactSettings settings) =>
        Rails.LastOrDefault()?.Profile ?? StandardProfiles.Uic60.Inclined(settings.RailInclination);

    public void Explain(ContactSettings settings, Caveats caveats)
    {
        caveats.Assume(
            Wheels.Length == 0
                ? "The wheel has a new S1002 profile."
                : $"The wheel has the profile in {Describe(Wheels[^1])}."
        );
        caveats.Assume(
            Rails.Length == 0
                ? "The rail is UIC60."
                : $"The rail has the profile in {Describe(Rails[^1])}, and is inclined as it is there."
        );
        if (Rails.Length == 0)
        {
            caveats.AssumeUnlessSet(
                nameof(settings.RailInclination),
                $"The rails are inclined by {Prose.Number(settings.RailInclination)}"
            );
        }

        caveats.AssumeUnlessSet(nameof(settings.GaugeMm), $"The gauge is {settings.GaugeMm} mm");
        caveats.AssumeUnlessSet(nameof(settings.WheelRadiusMm), $"The wheel's radius is {settings.WheelRadiusMm} mm");

        static string Describe(MeasuredProfile each) =>
            each.Profile.Name
            + (each.NoiseMm is double noise ? $", smoothed by about {Prose.Number(1000 * noise, 2)} µm" : "");
    }
}
