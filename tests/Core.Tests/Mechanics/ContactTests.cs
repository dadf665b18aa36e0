using System.Globalization;
using CsCheck;
using RailFunctions.Core.Mechanics.Contact;
using RailFunctions.Core.Mechanics.Profiles;
using RailFunctions.Core.Statistics;
using static RailFunctions.Core.Tests.Property;

namespace RailFunctions.Core.Tests.Mechanics;

public class ContactTests(ITestOutputHelper output)
{
    private static readonly Steel Steel = new(210_000, 0.28);
    private static readonly WheelRailPair Pair = new(
        StandardProfiles.S1002,
        StandardProfiles.Uic60.Inclined(0.025),
        1435,
        1360,
        460
    );
    private static readonly FlatGap Crown = new([.. Grid.Linear(-20, 20, 401).Select(y => y * y / 600)], 0.1, 460);

    [Fact]
    public void Hertz_matches_the_reference_value_and_the_sphere()
    {
        var ellipse = Hertz.Solve(1 / 920.0, 1 / 600.0, 60_000, Steel);
        Near(6.066, ellipse.A, 2e-4);
        Near(4.563, ellipse.B, 2e-4);
        Near(1035.0, ellipse.PeakPressureMpa, 2e-4);

        var circle = Hertz.Solve(1 / 600.0, 1 / 600.0, 60_000, Steel);
        Near(Math.Cbrt(3 * 60_000 * 300 / (4 * Steel.ContactModulusMpa)), circle.B, 1e-9);
        Near(circle.A * circle.A / 300, circle.ApproachMm, 1e-9);
    }

    [Fact]
    public void Two_slivers_far_apart_each_carry_half_the_load()
    {
        // Worn profiles can touch like this. Strips spread evenly from end to end would miss most of both.
        var gap = new FlatGap([.. Grid.Linear(-35, 35, 701).Select(y => Math.Pow(Math.Abs(y) - 30, 2))], 0.1, 460);
        Patch patch = NormalContact.KikPiotrowski.Solve(gap, 5000, Steel);
        Near(5000, patch.ForceN, 1e-9);
        Near(2500, patch.Strips.Where(strip => strip.S < 35).Sum(strip => strip.ForceN), 0.01);
    }

    [Theory]
    [InlineData("Hertz", 0.004)]
    [InlineData("Exact", 0.01)]
    [InlineData("KikPiotrowski", 0.08)]
    public void On_a_parabolic_gap_every_model_gives_Hertzs_answer(string model, double within)
    {
        Patch patch = Enum.Parse<NormalContact>(model).Solve(Crown, 60_000, Steel);
        Near(60_000, patch.ForceN, 1e-9);
        Near(Math.PI * 6.066 * 4.563, patch.AreaMm2, within);
        Near(1035.0, patch.MaxPressureMpa, within);
        Assert.Equal(20, patch.Centre, 1e-3);
    }

    [Fact]
    public void A_cone_rolls_and_gains_radius_as_its_taper_says()
    {
        var cone = new Profile("cone", true, [new(-60, 3), new(60, -3)]);
        var pair = new WheelRailPair(cone, StandardProfiles.Uic60.Inclined(0.05), 1435, 1360, 460);
        double halfSpan = pair.At(0).First.TrackYMm;
        Near(0.05 * 3 / (halfSpan - 460 * 0.05), pair.Roll(3), 0.01);
        Near(2 * 0.05 * 3, pair.RollingRadiusDifferenceMm(3), 0.07);
    }

    [Fact]
    public void Small_creepages_give_the_forces_of_Kalkers_linear_theory()
    {
        // On a circle with Poisson's ratio 0.25, C11 is 4.12, C22 3.67 and C23 1.47.
        var steel = new Steel(210_000, 0.25);
        Patch circle = new Hertz(5, 5, 1000, 0).ToPatch(0);
        Near(
            -steel.ShearModulusMpa * 25 * 4.12 * 1e-6,
            Fastsim.Solve(circle, new(1e-6, 0, 0), 0.3, steel).ForceXN,
            0.01
        );
        Near(
            -steel.ShearModulusMpa * 25 * 3.67 * 1e-6,
            Fastsim.Solve(circle, new(0, 1e-6, 0), 0.3, steel).ForceYN,
            0.01
        );
        Near(
            -steel.ShearModulusMpa * 125 * 1.47 * 1e-7,
            Fastsim.Solve(circle, new(0, 0, 1e-7), 0.3, steel).ForceYN,
            0.01
        );
    }

    [Fact]
    public void Friction_caps_the_force_and_it_never_gives_energy_back() =>
        Gen.Select(
                Gen.Double[-12, 12],
                Gen.Double[-0.01, 0.01],
                Gen.Double[-0.01, 0.01],
                Gen.Double[0.05, 0.7],
                Gen.Double[2e3, 2e5]
            )
            .Holds(each =>
            {
                (double shift, double x, double y, double friction, double force) = each;
                Patch patch = KikPiotrowski.Solve(Pair.At(shift).Flattened(), force, Steel);
                RollingContact contact = Fastsim.Solve(patch, new(x, y, 0), friction, Steel);
                Assert.InRange(double.Hypot(contact.ForceXN, contact.ForceYN), 0, friction * force * (1 + 1e-9));
                Assert.True(contact.ForceXN * x + contact.ForceYN * y <= 0);
                RollingContact sliding = Fastsim.Solve(patch, new(0.6, 0.8, 0), friction, Steel);
                Near(-0.6 * friction * force, sliding.ForceXN, 0.01);
                Assert.Equal(1, sliding.SlipShare, 1e-9);
            });

    /// <summary>Prints the table in docs/contact.md.</summary>
    [Fact]
    public void The_Manchester_benchmark_is_met_on_the_tread()
    {
        var steel = new Steel(2 * 82_000 * 1.28, 0.28);
        var errors = (
            from line in File.ReadAllLines(Given.ReferencePath("contact/manchester-a22.csv")).Skip(1)
            let side = line.StartsWith("right", StringComparison.Ordinal) ? 1 : -1
            let row = line.Split(',').Skip(1).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
            let gap = Pair.At(side * row[0])
            from model in Enum.GetValues<NormalContact>()
            let patch = gap.Press(model, row[4], steel)

            // The table's creepages are the rail's, at its own contact point, with y to the right on both sides.
            let offset = (gap.At(patch.Centre).TrackYMm - side * row[2]) / Math.Cos(row[3])
            let contact = Fastsim.Solve(
                patch,
                new(side * row[9] * offset - row[7], -side * row[8], -side * row[9]),
                0.3,
                steel
            )
            select (
                Model: model,
                IsTread: Math.Abs(row[3]) < 0.15,
                Point: Math.Abs(gap.At(patch.Centre).TrackYMm - side * row[2]),
                Area: Math.Abs(patch.AreaMm2 / row[6] - 1),
                Pressure: Math.Abs(patch.MaxPressureMpa / row[5] - 1),
                Force: Math.Abs(double.Hypot(contact.ForceXN, contact.ForceYN) / double.Hypot(row[10], row[11]) - 1)
            )
        ).ToArray();
        foreach (var cases in errors.GroupBy(each => (each.Model, each.IsTread)).OrderBy(cases => cases.Key))
        {
            output.WriteLine(
                $"{cases.Key}, {cases.Count()} cases: point {cases.Max(e => e.Point):F2} mm, area "
                    + $"{cases.Max(e => e.Area):P1}, "
                    + $"pressure {cases.Max(e => e.Pressure):P1}, force {cases.Max(e => e.Force):P1}"
            );
        }

        Assert.All(errors.Where(each => each is { IsTread: true, Model: NormalContact.Exact }), each =>
            Assert.True(each is { Point: < 1, Area: < 0.1, Pressure: < 0.1, Force: < 0.1 }, $"{each}")
        );
    }
}
