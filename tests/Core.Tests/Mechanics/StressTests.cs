using System.Globalization;
using CsCheck;
using RailFunctions.Core.Mechanics.Contact;
using RailFunctions.Core.Mechanics.Stress;
using RailFunctions.Core.Statistics;
using static RailFunctions.Core.Tests.Property;

namespace RailFunctions.Core.Tests.Mechanics;

public class StressTests(ITestOutputHelper output)
{
    private static readonly Steel Steel = new(210_000, 0.3);
    private static readonly DangVan Criterion = new(270, 460);

    [Fact]
    public void Under_a_unit_square_the_stresses_are_those_of_CONTACT()
    {
        double[][] rows =
        [
            .. File.ReadLines(Given.ReferencePath("contact/subsurface-unit-square.csv"))
                .Skip(1)
                .Select(line =>
                    line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
                ),
        ];
        var load = new SurfaceLoad(5, 3, 1 / 5.0, 1 / 3.0);
        Array.Fill(load.PressureMpa, 1);
        Array.Fill(load.TractionXMpa, 0.999);
        Tensor[][] cycles = HalfSpaceStress.Cycles(load, new SectionGrid(0, 0, [.. rows.Select(row => row[0])]), 0.28);
        foreach ((double[] row, Tensor stress) in rows.Zip(cycles.Skip(rows.Length).Select(cycle => cycle[2])))
        {
            double[] ours =
            [
                stress.Xx,
                stress.Yy,
                stress.Zz,
                stress.Xz,
                Math.Sqrt(1.5 * stress.Deviator().Dot(stress.Deviator())),
            ];
            Assert.All(row[1..].Zip(ours), each =>
                Assert.Equal(each.First, each.Second, 0.01 * Math.Abs(each.First) + 1e-4 * row[5])
            );
        }
    }

    /// <summary>This reaches the parts and the places that the square's middle doesn't.</summary>
    [Fact]
    public void Everywhere_the_stresses_are_in_equilibrium_and_compatible() =>
        Gen.Select(Gen.Double[-3, 3], Gen.Double[-3, 3], Gen.Double[0.3, 3], Gen.Int[0, 2])
            .Holds(each =>
            {
                const double H = 1e-3;
                (double x, double y, double z, int kind) = each;
                (Tensor dx, Tensor dy, Tensor dz) = (
                    At(H, 0, 0) - At(-H, 0, 0),
                    At(0, H, 0) - At(0, -H, 0),
                    At(0, 0, H) - At(0, 0, -H)
                );
                Assert.All([dx.Xx + dy.Xy + dz.Xz, dx.Xy + dy.Yy + dz.Yz, dx.Xz + dy.Yz + dz.Zz], force =>
                    Assert.Equal(0, force / (2 * H), 1e-4)
                );

                // Beltrami: (1 + ν) ∇²σᵢⱼ + ∂ᵢ∂ⱼ σₖₖ = 0.
                Tensor bend = At(H, 0, 0) + At(-H, 0, 0) - 2 * At(0, 0, 0),
                    rest = At(0, H, 0) + At(0, -H, 0) + At(0, 0, H) + At(0, 0, -H) - 4 * At(0, 0, 0);
                Assert.Equal(0, (1.3 * (bend + rest).Xx + 3 * bend.Mean) / (H * H), 1e-3);
                Assert.Equal(
                    0,
                    (1.3 * (bend + rest).Xy + 0.75 * (At(H, H, 0) - At(H, -H, 0) - At(-H, H, 0) + At(-H, -H, 0)).Mean)
                        / (H * H),
                    1e-3
                );

                Tensor At(double a, double b, double c) =>
                    Cell(x + a, y + b, z + c, 1, 1) is var cell && kind == 0 ? cell.Pressure
                    : kind == 1 ? cell.TractionX
                    : cell.TractionY;
            });

    [Fact]
    [Trait("Path", "Vector")]
    public void The_vector_convolution_is_the_plain_sum_over_the_cells()
    {
        (var load, var random) = (new SurfaceLoad(5, 4, 0.7, 1.1), new RandomStream(1));
        Array.ForEach([load.PressureMpa, load.TractionXMpa, load.TractionYMpa], values =>
            values.Select(_ => random.Normal()).ToArray().CopyTo(values, 0)
        );
        Tensor[][] cycles = HalfSpaceStress.Cycles(load, new SectionGrid(2, 3, [0, 0.8]), 0.3);
        foreach (
            (int point, int step) in Enumerable
                .Range(0, 16)
                .SelectMany(point => Enumerable.Range(0, 11).Select(step => (point, step)))
        )
        {
            Tensor miss = Enumerable
                .Range(0, 20)
                .Aggregate(cycles[point][step], (left, at) =>
                {
                    LoadedRectangle cell = Cell(
                        0.7 * (7 - step - at % 5),
                        1.1 * (point / 2 - 2 - at / 5),
                        0.8 * (point % 2),
                        0.7,
                        1.1
                    );
                    return left
                        - load.PressureMpa[at] * cell.Pressure
                        - load.TractionXMpa[at] * cell.TractionX
                        - load.TractionYMpa[at] * cell.TractionY;
                });
            Assert.Equal(0, Math.Sqrt(miss.Dot(miss)), 1e-10);
        }
    }

    [Fact]
    public void Under_a_round_Hertz_contact_the_greatest_shear_is_the_classical_one()
    {
        RollingContact contact = Fastsim.Solve(new Hertz(1, 1, 1, 0).ToPatch(0), default, 0.3, Steel);
        double[] depths = Grid.Linear(0.3, 0.7, 41);
        Tensor[][] cycles = HalfSpaceStress.Cycles(
            new SurfaceLoad(15, 15, 2 / 15.0, 2 / 15.0).Under(contact, 0),
            new SectionGrid(0, 0, depths),
            0.3
        );
        (double shear, double depth) = depths
            .Select((each, at) => (cycles[7 * depths.Length + at][7].MostShear, each))
            .Max();
        output.WriteLine($"{shear:F4} p0 at {depth:F2} a");
        Near(0.31, shear, 0.02);
        Near(0.48, depth, 0.03);
    }

    [Fact]
    public void Frictionless_line_contact_shakes_down_up_to_four_times_the_shear_yield()
    {
        const int Along = 24,
            Across = 9;
        double[] depths = Grid.Linear(0, 2, 21);
        var load = new SurfaceLoad(Along, Across, 2.0 / Along, 100);
        Enumerable
            .Range(0, Along * Across)
            .Select(at => Math.Sqrt(1 - Math.Pow((2 * (at % Along) + 1.0) / Along - 1, 2)))
            .ToArray()
            .CopyTo(load.PressureMpa, 0);
        Tensor[][] unit = HalfSpaceStress.Cycles(load, new SectionGrid(0, 2 * Along, depths), 0.3);

        // First yield is at 3.1 k. Beyond it only the residual stress keeps the cycle elastic.
        double limit = Grid.Linear(3, 4.5, 31).TakeWhile(ratio => Settle(ratio).Overstress < 0.005).Last();
        output.WriteLine($"Shakes down up to {limit:F2} k");
        Near(4, limit, 0.02);
        Assert.All(Settle(3).Residual, stress => Assert.Equal(default, stress));
        Tensor residual = Settle(3.9).Residual[4 * depths.Length + 7];
        Assert.True(residual is { Xx: < -10, Yy: < -10, Zz: > -1 and < 1 }, $"{residual}");

        Shakedown Settle(double ratio) =>
            Shakedown.Of(
                [.. unit.Select(cycle => cycle.Select(stress => 300 * ratio * stress).ToArray())],
                () => new ResidualStress(Across, 100, depths, Steel),
                Steel,
                new Plasticity(300 * Math.Sqrt(3), 0)
            );
    }

    [Fact]
    public void Dang_Van_gives_one_at_both_fatigue_limits()
    {
        Assert.Equal(1, Criterion.Index(Wave(new(0, 0, 0, 270, 0, 0))), 1e-9);
        Assert.Equal(1, Criterion.Index(Wave(new(460, 0, 0, 0, 0, 0))), 1e-9);

        // A constant shear changes nothing, and a constant pressure helps.
        Assert.Equal(
            1,
            Criterion.Index([
                .. Wave(new(0, 0, 0, 270, 0, 0)).Select(stress => stress + new Tensor(50, -50, 0, 80, 30, 0)),
            ]),
            1e-9
        );
        Assert.Equal(
            270 / (270 + 300 * (270 / 460.0 - 0.5)),
            Criterion.Index(Wave(new(0, 0, 0, 270, 0, 0)), -100),
            1e-9
        );

        static Tensor[] Wave(Tensor amplitude) =>
            [.. Enumerable.Range(0, 16).Select(step => double.SinPi(step / 8.0) * amplitude)];
    }

    [Fact]
    public void A_capped_patch_keeps_its_force_on_a_larger_area()
    {
        Patch elastic = new Hertz(6, 4, 2000, 0).ToPatch(3),
            capped = elastic.Capped(1400);
        Near(elastic.ForceN, capped.ForceN, 1e-12);
        Assert.Equal((1400, true), (capped.MaxPressureMpa, capped.AreaMm2 > elastic.AreaMm2));
    }

    private static LoadedRectangle Cell(double x, double y, double z, double length, double width)
    {
        return new LoadedRectangle(
            Sum(corner => corner.Pressure),
            Sum(corner => corner.TractionX),
            Sum(corner => corner.TractionY)
        );

        Tensor Sum(Func<LoadedRectangle, Tensor> of) =>
            1 / Math.Tau * (of(At(1, 1)) - of(At(1, -1)) - of(At(-1, 1)) + of(At(-1, -1)));

        LoadedRectangle At(int along, int across) =>
            LoadedRectangle.Corner(x + along * length / 2, y + across * width / 2, z, 0.3);
    }
}
