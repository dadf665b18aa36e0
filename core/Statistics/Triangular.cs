using System.Numerics.Tensors;

namespace RailFunctions.Core.Statistics;

/// <summary>
/// Lower triangular matrices as rows without their zeros, so that every step is one vector product. Math.NET's
/// factorisation refuses a matrix that is only semi-definite, as a covariance of close points is.
/// </summary>
internal static class Triangular
{
    /// <summary>L with L Lᵀ = A. A direction with no variance left gets a trace of it.</summary>
    public static double[][] Cholesky(int size, Func<int, int, double> entry)
    {
        double[][] rows = new double[size][];
        for (int i = 0; i < size; i++)
        {
            double[] row = rows[i] = new double[i + 1];
            for (int j = 0; j < i; j++)
            {
                row[j] = (entry(i, j) - Dot(row, rows[j], j)) / rows[j][j];
            }

            row[i] = Math.Sqrt(Math.Max(entry(i, i) - Dot(row, row, i), 1e-10 * Math.Abs(entry(i, i)) + 1e-30));
        }

        return rows;
    }

    public static double[][] Inverse(double[][] lower)
    {
        double[][] rows = new double[lower.Length][];
        for (int i = 0; i < lower.Length; i++)
        {
            double[] row = rows[i] = new double[i + 1];
            row[i] = 1 / lower[i][i];
            for (int j = 0; j < i; j++)
            {
                TensorPrimitives.MultiplyAdd(rows[j], -lower[i][j] * row[i], row.AsSpan(0, j + 1), row);
            }
        }

        return rows;
    }

    /// <summary>Of the first <paramref name="count"/> entries.</summary>
    public static double Dot(double[] a, double[] b, int count) =>
        count == 0 ? 0 : TensorPrimitives.Dot<double>(a.AsSpan(0, count), b.AsSpan(0, count));
}
