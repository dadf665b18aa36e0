using System.Numerics.Tensors;

namespace RailFunctions.Core.Statistics.Regression;

/// <summary>K(x, x′) = exp(−|x − x′|² / σ²) between any point and a fixed set of points.</summary>
/// <param name="scale">σ &gt; 0, a length.</param>
internal sealed class GaussianKernel(IReadOnlyList<double[]> points, double scale)
{
    /// <summary>One array for each variable, so that a row of the kernel matrix is a few vector passes.</summary>
    private readonly double[][] variables =
        points.Count == 0
            ? []
            :
            [
                .. Enumerable
                    .Range(0, points[0].Length)
                    .Select(variable => points.Select(point => point[variable]).ToArray()),
            ];

    public double[] Row(double[] point)
    {
        double[] row = new double[points.Count];
        for (int variable = 0; variable < variables.Length; variable++)
        {
            double[] values = variables[variable];
            for (int index = 0; index < row.Length; index++)
            {
                double difference = values[index] - point[variable];
                row[index] += difference * difference;
            }
        }

        TensorPrimitives.Multiply(row, -1 / (scale * scale), row);
        TensorPrimitives.Exp<double>(row, row);
        return row;
    }
}
