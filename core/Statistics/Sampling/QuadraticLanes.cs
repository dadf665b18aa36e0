using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace RailFunctions.Core.Statistics.Sampling;

/// <summary>
/// A <see cref="Quadratic"/> at many points, as Σ xᵢ (βᵢ + Σ βᵢⱼ xⱼ). Loading values takes longer than multiplying
/// them, so each load serves two rows i.
/// </summary>
internal static class QuadraticLanes
{
    /// <param name="columns">Each input's values, or null for one that has no term.</param>
    /// <param name="results">With a length from <see cref="RowSum.Room"/>.</param>
    public static void At(this Quadratic quadratic, double[]?[] columns, Span<double> results)
    {
        int[] used = [.. Enumerable.Range(0, columns.Length).Where(i => columns[i] is not null)];
        double[][] values = [.. columns.OfType<double[]>()];
        foreach (double[] column in values)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(column.Length, results.Length);
        }

        // For each pair of rows, their linear terms and then their weights of each column. An odd row pairs with zeros.
        (Lanes Upper, Lanes Lower)[] betas =
        [
            .. from pair in used.Chunk(2)
            from j in used.Where(j => j >= pair[0]).Prepend(-1)
            select (Beta(pair[0], j), pair is [_, int lower] ? Beta(lower, j) : Lanes.Zero),
        ];
        Fill(new Lanes(quadratic.Constant), betas, values, FourLanes.In(results));

        Lanes Beta(int i, int j) => new(j < 0 ? quadratic.Linear[i] : quadratic.Second[i][j]);
    }

    private static void Fill(
        Lanes constant,
        (Lanes Upper, Lanes Lower)[] betas,
        double[][] values,
        Span<FourLanes> results
    )
    {
        for (nint at = 0; at < results.Length; at++)
        {
            var y = new FourLanes(constant);
            ref (Lanes Upper, Lanes Lower) beta = ref MemoryMarshal.GetArrayDataReference(betas);
            for (ReadOnlySpan<double[]> rest = values; !rest.IsEmpty; rest = rest[Math.Min(2, rest.Length)..])
            {
                FourLanes upper = new(beta.Upper),
                    lower = new(beta.Lower);
                foreach (double[] column in rest)
                {
                    beta = ref Unsafe.Add(ref beta, 1);
                    ref FourLanes x = ref FourLanes.In(column, at);
                    upper.Add(beta.Upper, x);
                    lower.Add(beta.Lower, x);
                }

                beta = ref Unsafe.Add(ref beta, 1);
                y.Add(upper, FourLanes.In(rest[0], at));
                if (rest.Length > 1)
                {
                    y.Add(lower, FourLanes.In(rest[1], at));
                }
            }

            results[(int)at] = y;
        }
    }
}
