using System.Numerics.Tensors;

namespace RailFunctions.Core.Statistics.Chaos;

/// <summary>
/// Columns = Q R by modified Gram-Schmidt, leaving out each column that the earlier ones already make.
/// </summary>
internal sealed class ThinQr
{
    /// <param name="least">The share of a column's length that must be new for it to be kept.</param>
    public ThinQr(IReadOnlyList<double[]> columns, double least)
    {
        foreach ((int index, double[] column) in columns.Index())
        {
            double[] rest = [.. column],
                weights = new double[Q.Count + 1];
            double whole = TensorPrimitives.Norm<double>(column),
                left = Reduce(rest, weights);

            // Where most of it cancelled, rounding has left some of the earlier columns behind.
            left = left < 1e-3 * whole ? Reduce(rest, weights) : left;
            if (left > least * whole)
            {
                TensorPrimitives.Multiply(rest, 1 / left, rest);
                weights[^1] = left;
                Q.Add(rest);
                R.Add(weights);
                Kept.Add(index);
            }
        }
    }

    public List<double[]> Q { get; } = [];

    /// <summary>Column by column, without the zeros.</summary>
    public List<double[]> R { get; } = [];

    public List<int> Kept { get; } = [];

    /// <summary>Least squares: a weight for each kept column. The values become the residuals.</summary>
    public double[] Solve(double[] values)
    {
        double[] weights = new double[Q.Count];
        Reduce(values, weights);
        return OfColumns(weights);
    }

    /// <summary>Turns weights of Q's columns into weights of the kept ones, in place.</summary>
    public double[] OfColumns(double[] weights)
    {
        for (int column = R.Count - 1; column >= 0; column--)
        {
            weights[column] /= R[column][column];
            TensorPrimitives.MultiplyAdd(
                R[column].AsSpan(0, column),
                -weights[column],
                weights.AsSpan(0, column),
                weights.AsSpan(0, column)
            );
        }

        return weights;
    }

    private double Reduce(double[] rest, double[] weights)
    {
        for (int earlier = 0; earlier < Q.Count; earlier++)
        {
            double along = TensorPrimitives.Dot<double>(Q[earlier], rest);
            TensorPrimitives.MultiplyAdd(Q[earlier], -along, rest, rest);
            weights[earlier] += along;
        }

        return TensorPrimitives.Norm<double>(rest);
    }
}
