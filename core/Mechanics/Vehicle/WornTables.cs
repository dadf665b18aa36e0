using RailFunctions.Core.Mechanics.Profiles;

namespace RailFunctions.Core.Mechanics.Vehicle;

/// <summary>One wheel's contact tables on a rail at each depth of wear, made when first asked for.</summary>
internal sealed class WornTables
{
    public const double StepMm = 0.5,
        DeepestMm = 20;

    private readonly Lazy<ContactTable>[] tables;

    /// <param name="measuredRail">Already worn, so it serves at every depth. Null for the built-in rail.</param>
    public WornTables(ContactSettings settings, Profile wheel, Profile? measuredRail)
    {
        Profile rail = measuredRail ?? StandardProfiles.Uic60.Inclined(settings.RailInclination);
        tables =
        [
            .. Enumerable
                .Range(0, measuredRail is null ? (int)(DeepestMm / StepMm) + 1 : 1)
                .Select(step => new Lazy<ContactTable>(() =>
                    new(settings.Pair(wheel, WornRail.Of(rail, step * StepMm)), settings.Steel())
                )),
        ];
    }

    public ContactTable At(double depthMm) =>
        tables[Math.Clamp((int)Math.Round(depthMm / StepMm), 0, tables.Length - 1)].Value;
}
