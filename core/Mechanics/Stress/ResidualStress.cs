using System.Numerics.Tensors;
using RailFunctions.Core.Mechanics.Contact;

namespace RailFunctions.Core.Mechanics.Stress;

/// <summary>
/// The stress left in an endless rail by a plastic strain that is the same in every section. It is a problem in the
/// section alone, solved by bilinear elements: one around each point, and larger ones out to a distant fixed edge.
/// </summary>
internal sealed class ResidualStress
{
    private const int Padding = 4,
        Freedoms = 12;
    private const double Growth = 3;

    private readonly double[] widths;
    private readonly double[] heights;
    private readonly int depths;
    private readonly Steel steel;

    /// <summary>The stiffness's Cholesky factor. Each row holds the band up to its diagonal.</summary>
    private readonly double[][] factor;

    /// <summary>For each point, its element's freedoms with the strain that each gives there.</summary>
    private readonly (int Index, Tensor Strain)[][] atPoints;
    private readonly double[] movement;
    private readonly int band;

    /// <param name="depthsMm">Rising from zero.</param>
    public ResidualStress(int rows, double widthMm, double[] depthsMm, Steel steel)
    {
        (this.steel, depths) = (steel, depthsMm.Length);
        double[] edges =
        [
            0,
            .. depthsMm.Zip(depthsMm.Skip(1), (a, b) => (a + b) / 2),
            1.5 * depthsMm[^1] - 0.5 * depthsMm[^2],
        ];
        double[] outwards = [.. Enumerable.Range(1, Padding).Select(step => Math.Pow(Growth, step))];
        widths =
        [
            .. outwards.Reverse().Concat(Enumerable.Repeat(1.0, rows)).Concat(outwards).Select(size => size * widthMm),
        ];
        heights =
        [
            .. edges.Zip(edges.Skip(1), (a, b) => b - a),
            .. outwards.Select(size => size * (edges[^1] - edges[^2])),
        ];
        (movement, band) = (new double[3 * (widths.Length + 1) * (heights.Length + 1)], 3 * (heights.Length + 2) + 2);
        factor = Array.ConvertAll(movement, _ => new double[band + 1]);
        atPoints =
        [
            .. Enumerable
                .Range(0, rows * depths)
                .Select(point =>
                    Enumerable
                        .Range(0, Freedoms)
                        .Select(freedom =>
                            (
                                Index(Padding + point / depths, point % depths, freedom),
                                Strain(Padding + point / depths, point % depths, freedom)
                            )
                        )
                        .ToArray()
                ),
        ];
        Assemble();
        Factorise();
    }

    /// <param name="plastic">Without any change of volume, for each point in the order of the cycles.</param>
    public void Solve(Tensor[] plastic, Tensor[] stresses)
    {
        Array.Clear(movement);
        for (int point = 0; point < plastic.Length; point++)
        {
            Tensor force = 2 * steel.ShearModulusMpa * widths[Padding] * heights[point % depths] * plastic[point];
            foreach (ref readonly (int Index, Tensor Strain) freedom in atPoints[point].AsSpan())
            {
                movement[freedom.Index] += force.Dot(freedom.Strain);
            }
        }

        Substitute();
        for (int point = 0; point < plastic.Length; point++)
        {
            Tensor strain = -1 * plastic[point];
            foreach (ref readonly (int Index, Tensor Strain) freedom in atPoints[point].AsSpan())
            {
                strain += movement[freedom.Index] * freedom.Strain;
            }

            stresses[point] = Hooke(strain);
        }
    }

    private Tensor Hooke(in Tensor strain) =>
        2 * steel.ShearModulusMpa * strain.Plus(3 * strain.Mean * steel.PoissonRatio / (1 - 2 * steel.PoissonRatio));

    /// <summary>An element's freedoms go corner by corner, and within a corner along x, y and z.</summary>
    private int Index(int column, int layer, int freedom) =>
        3 * ((column + freedom / 6) * (heights.Length + 1) + layer + freedom / 3 % 2) + freedom % 3;

    /// <summary>For a unit movement of one freedom, at a place from −1 to 1 within the element.</summary>
    private Tensor Strain(int column, int layer, int freedom, double y = 0, double z = 0)
    {
        (int side, int level) = (2 * (freedom / 6) - 1, 2 * (freedom / 3 % 2) - 1);
        (double dy, double dz) = (
            side * (1 + level * z) / (2 * widths[column]),
            level * (1 + side * y) / (2 * heights[layer])
        );
        return (freedom % 3) switch
        {
            0 => new Tensor(0, 0, 0, dy / 2, dz / 2, 0),
            1 => new Tensor(0, dy, 0, 0, 0, dz / 2),
            _ => new Tensor(0, 0, dz, 0, 0, dy / 2),
        };
    }

    private void Assemble()
    {
        Span<Tensor> strains = stackalloc Tensor[Freedoms];
        Span<int> rows = stackalloc int[Freedoms];
        for (int sample = 0; sample < 4 * widths.Length * heights.Length; sample++)
        {
            (int column, int layer) = Math.DivRem(sample / 4, heights.Length);
            for (int i = 0; i < Freedoms; i++)
            {
                strains[i] = Strain(
                    column,
                    layer,
                    i,
                    (2 * (sample % 2) - 1) / Math.Sqrt(3),
                    ((sample & 2) - 1) / Math.Sqrt(3)
                );
                (Tensor stress, int row) = (
                    widths[column] * heights[layer] / 4 * Hooke(strains[i]),
                    rows[i] = Index(column, layer, i)
                );
                for (int j = 0; j <= i; j++)
                {
                    factor[row][band - row + rows[j]] += stress.Dot(strains[j]);
                }
            }
        }

        for (int row = 0; row < factor.Length; row++)
        {
            (int column, int layer) = Math.DivRem(row / 3, heights.Length + 1);
            factor[row][band] *= column == 0 || column == widths.Length || layer == heights.Length ? 1e12 : 1;
        }
    }

    private void Factorise()
    {
        for (int i = 0; i < factor.Length; i++)
        {
            double[] row = factor[i];
            for (int at = Math.Max(0, band - i); at <= band; at++)
            {
                double[] other = factor[i - band + at];
                double left =
                    row[at]
                    - (at == 0 ? 0 : TensorPrimitives.Dot<double>(row.AsSpan(0, at), other.AsSpan(band - at, at)));
                row[at] = at == band ? Math.Sqrt(left) : left / other[band];
            }
        }
    }

    private void Substitute()
    {
        for (int i = 0; i < factor.Length; i++)
        {
            int reach = Math.Min(i, band);
            movement[i] =
                (
                    movement[i]
                    - (
                        i == 0
                            ? 0
                            : TensorPrimitives.Dot<double>(
                                factor[i].AsSpan(band - reach, reach),
                                movement.AsSpan(i - reach, reach)
                            )
                    )
                ) / factor[i][band];
        }

        for (int i = factor.Length - 1; i >= 0; i--)
        {
            Span<double> earlier = movement.AsSpan(Math.Max(0, i - band)..i);
            TensorPrimitives.MultiplyAdd(
                factor[i].AsSpan(band - earlier.Length, earlier.Length),
                -(movement[i] /= factor[i][band]),
                earlier,
                earlier
            );
        }
    }
}
