using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RailFunctions.Core.Statistics.Sampling;
using Lanes = System.Numerics.Vector<double>;
using Simd = System.Numerics.Vector;

namespace RailFunctions.Core.Mechanics.Stress;

/// <summary>Points of the rail's section under a load: its rows and some more on each side, at several depths.</summary>
/// <param name="Beside">Further rows on each side of the load.</param>
/// <param name="Beyond">Further cells ahead of the load and behind it, over which a point's cycle is followed.</param>
internal sealed record SectionGrid(int Beside, int Beyond, double[] DepthsMm);

/// <summary>
/// The elastic stress that each point of the section goes through as a load rolls over it. On a lattice this is a
/// convolution, and at these sizes summing it directly is quicker than by Fourier transforms.
/// </summary>
internal sealed class HalfSpaceStress
{
    private const int Parts = 6, Loads = 3;

    private readonly SurfaceLoad load;
    private readonly int steps;
    private readonly int reachX;
    private readonly int reachY;

    /// <summary>The length of a run of the influence: every distance along the rail, and room for a last whole vector.</summary>
    private readonly int stride;

    /// <summary>At one depth: by distance across the rail, load and part of the tensor, a run along the rail.</summary>
    private readonly double[] influence;
    private readonly LoadedRectangle[] corners;

    private HalfSpaceStress(SurfaceLoad load, SectionGrid grid)
    {
        (this.load, steps) = (load, load.Along + 2 * grid.Beyond);
        (reachX, reachY) = (load.Along + grid.Beyond - 1, load.Across + grid.Beside - 1);
        stride = LaneStream.Room(steps) + load.Along;
        influence = new double[(2 * reachY + 1) * Loads * Parts * stride];
        corners = new LoadedRectangle[(reachX + 2) * (reachY + 2)];
    }

    /// <returns>For each point, row by row and within a row by depth, its stresses in the order of time.</returns>
    public static Tensor[][] Cycles(SurfaceLoad load, SectionGrid grid, double poissonRatio)
    {
        var stress = new HalfSpaceStress(load, grid);
        int rows = load.Across + 2 * grid.Beside, depths = grid.DepthsMm.Length;
        var cycles = new Tensor[rows * depths][];
        for (int depth = 0; depth < depths; depth++)
        {
            stress.FillInfluence(grid.DepthsMm[depth], poissonRatio);
            for (int row = 0; row < rows; row++)
            {
                cycles[row * depths + depth] = stress.Cycle(row - grid.Beside);
            }
        }

        return cycles;
    }

    /// <summary>One quarter is computed, and the others are its mirror images.</summary>
    private void FillInfluence(double depthMm, double poissonRatio)
    {
        int width = reachX + 2;
        for (int at = 0; at < corners.Length; at++)
        {
            corners[at] = LoadedRectangle.Corner((at % width - 0.5) * load.LengthMm, (at / width - 0.5) * load.WidthMm, depthMm, poissonRatio);
        }

        for (int y = 0; y <= reachY; y++)
        {
            for (int x = 0, at = y * width; x <= reachX; x++, at++)
            {
                var cell = LoadedRectangle.Between(corners[at + width + 1], corners[at + 1], corners[at + width], corners[at]);
                Store(x, y, cell);
                Store(-x, y, cell.Mirrored(-1, 1));
                Store(x, -y, cell.Mirrored(1, -1));
                Store(-x, -y, cell.Mirrored(-1, -1));
            }
        }
    }

    private void Store(int x, int y, in LoadedRectangle cell)
    {
        ReadOnlySpan<double> parts = MemoryMarshal.Cast<LoadedRectangle, double>(new ReadOnlySpan<LoadedRectangle>(in cell));
        for (int part = 0, at = (y + reachY) * Loads * Parts * stride + x + reachX; part < parts.Length; part++, at += stride)
        {
            influence[at] = parts[part];
        }
    }

    /// <summary>A vector holds neighbours along the rail, and the six sums stay in registers.</summary>
    private Tensor[] Cycle(int row)
    {
        var cycle = new Tensor[steps];
        ReadOnlySpan<double[]> loads = [load.PressureMpa, load.TractionXMpa, load.TractionYMpa];
        for (int first = 0; first < steps; first += Lanes.Count)
        {
            Lanes xx = default, yy = default, zz = default, xy = default, xz = default, yz = default;
            for (int run = 0; run < load.Across * Loads; run++)
            {
                (int source, int kind) = Math.DivRem(run, Loads);
                ReadOnlySpan<double> cells = loads[kind].AsSpan(source * load.Along, load.Along);
                ref double at = ref influence.AsSpan(((row - source + reachY) * Loads + kind) * Parts * stride, Parts * stride)[first + load.Along - 1];
                nuint apart = (nuint)stride;
                for (int cell = 0; cell < cells.Length; cell++)
                {
                    ref double here = ref Unsafe.Subtract(ref at, cell);
                    var value = new Lanes(cells[cell]);
                    xx = Simd.MultiplyAddEstimate(value, Simd.LoadUnsafe(ref here), xx);
                    yy = Simd.MultiplyAddEstimate(value, Simd.LoadUnsafe(ref here, apart), yy);
                    zz = Simd.MultiplyAddEstimate(value, Simd.LoadUnsafe(ref here, 2 * apart), zz);
                    xy = Simd.MultiplyAddEstimate(value, Simd.LoadUnsafe(ref here, 3 * apart), xy);
                    xz = Simd.MultiplyAddEstimate(value, Simd.LoadUnsafe(ref here, 4 * apart), xz);
                    yz = Simd.MultiplyAddEstimate(value, Simd.LoadUnsafe(ref here, 5 * apart), yz);
                }
            }

            // The load moves towards positive x, so a point is first ahead of it.
            for (int lane = 0; lane < Math.Min(Lanes.Count, steps - first); lane++)
            {
                cycle[steps - 1 - first - lane] = new Tensor(xx[lane], yy[lane], zz[lane], xy[lane], xz[lane], yz[lane]);
            }
        }

        return cycle;
    }
}
