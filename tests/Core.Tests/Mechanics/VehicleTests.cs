using CsCheck;
using RailFunctions.Core.Mechanics.Profiles;
using RailFunctions.Core.Mechanics.Vehicle;
using RailFunctions.Core.Mechanics.Wear;
using RailFunctions.Core.RailWear;
using RailFunctions.Core.RailWear.MetaModel;
using static RailFunctions.Core.Tests.Property;

namespace RailFunctions.Core.Tests.Mechanics;

public class VehicleTests
{
    internal static readonly RailWearSettings Settings = new();
    internal static readonly WornTables Tables = new(Settings, StandardProfiles.S1002, null);

    /// <summary>A 1:20 cone on an upright rail, whose rolling is known in closed form.</summary>
    internal static readonly ContactTable Cone = new(
        Settings.Pair(new Profile("cone", true, [new(-70, 3.5), new(70, -3.5)]), StandardProfiles.Uic60.Inclined(0.05)),
        Settings.Steel()
    );

    [Fact]
    public void In_any_curve_the_rails_forces_balance_the_weight_and_the_cant_deficiency() =>
        Gen.Select(
                Gen.Double[200, 4000],
                Gen.Double[5, 25],
                Gen.Double[256, 4e4],
                Gen.Double[0.05, 0.6],
                Gen.Double[0, 150],
                Gen.Int[0, 3]
            )
            .Holds(each =>
            {
                (double radius, double load, double stiffness, double friction, double cant, int wear) = each;
                double speed = Math.Sqrt(radius),
                    weight = 2 * load * 9806.65;
                CurvingWheelset[] bogie = SteadyCurving.Solve(
                    new Bogie(Settings.Bogie(), load, stiffness, 5000, friction),
                    new Curve(1e-3 / radius, cant, 1000 * speed),
                    Tables.At(4 * wear)
                )!;
                double[] lateral = [.. bogie.Select(axle => axle.Right.OutwardsN - axle.Left.OutwardsN)];
                Assert.Equal(weight * (1 / 9.80665 - cant / 1500), lateral.Sum(), 1.0);
                Assert.Equal(
                    0,
                    1250 * (lateral[0] - lateral[1])
                        + 750 * bogie.Sum(axle => axle.Left.ForwardsN - axle.Right.ForwardsN),
                    1000.0
                );
                Near(
                    weight,
                    bogie
                        .SelectMany(axle => new[] { axle.Left, axle.Right })
                        .Sum(wheel => wheel.Tread.UpwardsN + wheel.Flange.UpwardsN),
                    1e-6
                );
            });

    [Fact]
    public void A_hollow_wheel_on_a_rail_worn_to_match_finds_its_balance_too()
    {
        var tables = new WornTables(Settings, Measured("worn_high_mileage.prw"), Measured("site_b_hr.prr"));
        Gen.Select(Gen.Double[300, 2000], Gen.Double[1e3, 4e4], Gen.Double[0.2, 0.6])
            .Holds(each =>
            {
                (double radius, double stiffness, double friction) = each;
                CurvingWheelset[]? bogie = SteadyCurving.Solve(
                    new Bogie(Settings.Bogie(), 15, stiffness, 5000, friction),
                    new Curve(1e-3 / radius, 100, 1000 * Math.Sqrt(radius)),
                    tables.At(0)
                );
                Assert.NotNull(bogie);
                Assert.Equal(
                    2 * 15 * 9806.65 * (1 / 9.80665 - 100 / 1500.0),
                    bogie.Sum(axle => axle.Right.OutwardsN - axle.Left.OutwardsN),
                    1.0
                );
            });

        static Profile Measured(string name) =>
            MeasuredProfile.From(Given.Read(Given.Reference($"profiles/{name}")).TableOrThrow()).Profile;
    }

    [Fact]
    public void A_free_wheelset_takes_the_radial_position_on_the_rolling_line()
    {
        const double RadiusMm = 3e6;
        var balanced = new Curve(1 / RadiusMm, 60, Math.Sqrt(9806.65 * 60 / 1500 * RadiusMm));
        foreach (
            CurvingWheelset axle in SteadyCurving.Solve(
                new Bogie(Settings.Bogie(), 15, 1e-3, 1e3, 0.3),
                balanced,
                Cone
            )!
        )
        {
            // Held parallel, the axles would each be 0.42 mrad off. Redtenbacher's rolling line lies e r / γR outwards.
            Assert.Equal(0, axle.Pose.Yaw, 5e-6);
            Near(-750 * 460 / (0.05 * RadiusMm), axle.Pose.ShiftMm, 0.02);
        }
    }

    [Fact]
    public void Wear_rises_as_the_curve_tightens_and_falls_with_hardness()
    {
        double[] areas = [.. new[] { 3000, 1500, 800, 500, 300 }.Select(radius => Area(radius, 289))];
        Assert.Equal(areas.Order(), areas);
        Near(Area(800, 260) * 260 / 340, Area(800, 340), 1e-9);

        static double Area(double radius, double hardness)
        {
            double[] inputs = [15, radius, Math.Sqrt(radius * 100 / 11.8), 2e7, 2e7, 2, hardness, 0.3, 100];
            return BuiltInModel
                .Curving(Settings, Tables, inputs)!
                .Sum(axle => BuiltInModel.AreaMm2(Settings, inputs, axle.Left));
        }
    }

    [Fact]
    public void A_wheel_in_full_slip_slides_its_whole_load()
    {
        var wheel = WheelForce.Of(Cone, new WheelMotion(0, 80_000, 1.05, 1 / Cone.At(0).Tread.RadiusMm, 0), 0.3);
        Near(0.05 * wheel.Tread.NormalN, Archard.SlidingLoadN(wheel, 0.3, Settings.Steel()), 0.01);
        Near(-0.3 * wheel.Tread.NormalN, wheel.ForwardsN, 0.01);
    }

    [Fact]
    public void The_table_finds_the_crowns_ellipse()
    {
        // Hertz gives 6.066 by 4.563 mm for radii of 460 and 300 mm under 60 kN.
        Near(6.066, Cone.At(0).Tread.A * Math.Cbrt(60_000), 0.01);
        Near(4.563, Cone.At(0).Tread.B * Math.Cbrt(60_000), 0.01);
    }
}
