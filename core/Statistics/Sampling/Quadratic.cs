using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace RailFunctions.Core.Statistics.Sampling;

/// <summary>y = β₀ + Σ βᵢ xᵢ + Σ βᵢⱼ xᵢ xⱼ over j ≥ i.</summary>
/// <param name="Second">Square, and zero below the diagonal.</param>
internal sealed record Quadratic(double Constant, double[] Linear, double[][] Second)
{
    private int Size => Linear.Length;

    public static Quadratic Zero(int size) =>
        new(0, new double[size], [.. Enumerable.Range(0, size).Select(_ => new double[size])]);

    /// <summary>By least squares on inputs scaled to ±1. An input that never changes gets no term.</summary>
    public static Quadratic Fit(IReadOnlyList<double[]> points, IReadOnlyList<double> responses)
    {
        int size = points[0].Length;
        double[] least = [.. Enumerable.Range(0, size).Select(i => points.Min(point => point[i]))];
        double[] scale =
        [
            .. least.Select((from, i) => points.Max(point => point[i]) - from is > 0 and double width ? 2 / width : 0),
        ];
        double[] offset = [.. least.Select((from, i) => scale[i] > 0 ? -1 - scale[i] * from : 0)];
        int[] varying = [.. Enumerable.Range(0, size).Where(i => scale[i] > 0)];

        // Index −1 stands for the number one, so that every term is a product of two.
        (int I, int J)[] terms =
        [
            .. from i in varying.Prepend(-1) from j in varying.Prepend(-1) where j >= i select (i, j),
        ];
        var design = Matrix<double>.Build.Dense(points.Count, terms.Length, (row, term) =>
            Scaled(row, terms[term].I) * Scaled(row, terms[term].J)
        );
        Vector<double> fitted =
            design.TransposeThisAndMultiply(design).PseudoInverse()
            * design.TransposeThisAndMultiply(Vector<double>.Build.DenseOfEnumerable(responses));
        return terms
            .Zip(fitted)
            .Aggregate(Zero(size), (sum, term) => Expand(sum, term.First.I, term.First.J, term.Second));

        double Scaled(int row, int i) => i < 0 ? 1 : offset[i] + scale[i] * points[row][i];

        Quadratic Expand(Quadratic sum, int i, int j, double beta)
        {
            (double a, double b) = i < 0 ? (1, 0) : (offset[i], scale[i]);
            (double c, double d) = j < 0 ? (1, 0) : (offset[j], scale[j]);
            return sum.With(beta * a * c).With(beta * b * c, i).With(beta * a * d, j).With(beta * b * d, i, j);
        }
    }

    /// <summary>With β xᵢ xⱼ added. An index of −1 stands for the number one.</summary>
    public Quadratic With(double beta, int i = -1, int j = -1)
    {
        (i, j) = (Math.Min(i, j), Math.Max(i, j));
        return j < 0 ? this with { Constant = Constant + beta }
            : i < 0 ? this with { Linear = Added(Linear) }
            : this with { Second = [.. Second.Select((row, index) => index == i ? Added(row) : row)] };

        double[] Added(double[] row) => [.. row.Select((value, index) => index == j ? value + beta : value)];
    }

    public Quadratic Plus(Quadratic other, double weight)
    {
        return new Quadratic(
            Constant + weight * other.Constant,
            Sum(Linear, other.Linear),
            [.. Second.Zip(other.Second, Sum)]
        );

        double[] Sum(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x + weight * y)];
    }

    public double At(ReadOnlySpan<double> x)
    {
        double y = Constant;
        for (int i = 0; i < Size; i++)
        {
            y += x[i] * (Linear[i] + TensorPrimitives.Dot(Second[i], x));
        }

        return y;
    }

    /// <summary>The expectation over the inputs whose moments are given, as a quadratic in the others.</summary>
    public Quadratic Over(IReadOnlyList<Moments?> inputs)
    {
        Quadratic left = Zero(Size);
        double constant = Constant;
        for (int i = 0; i < Size; i++)
        {
            (constant, left.Linear[i]) = inputs[i] is Moments own
                ? (constant + Linear[i] * own.Mean, 0)
                : (constant, left.Linear[i] + Linear[i]);
            for (int j = i; j < Size; j++)
            {
                switch ((inputs[i], inputs[j]))
                {
                    case (Moments a, Moments b):
                        constant += Second[i][j] * (a.Mean * b.Mean + (i == j ? a.Variance : 0));
                        break;
                    case (null, null):
                        left.Second[i][j] = Second[i][j];
                        break;
                    case var (a, b):
                        left.Linear[a is null ? i : j] += Second[i][j] * (a ?? b)!.Value.Mean;
                        break;
                }
            }
        }

        return left with
        {
            Constant = constant,
        };
    }

    /// <summary>Exact for independent inputs of any distribution.</summary>
    public (double Mean, double Variance) MeanAndVariance(IReadOnlyList<Moments> inputs)
    {
        double variance = 0;
        for (int i = 0; i < Size; i++)
        {
            (Moments x, double square, double slope) = (inputs[i], Second[i][i], Linear[i]);
            for (int j = 0; j < Size; j++)
            {
                slope += (Second[i][j] + Second[j][i]) * inputs[j].Mean;
                variance += j > i ? Second[i][j] * Second[i][j] * x.Variance * inputs[j].Variance : 0;
            }

            variance +=
                slope * slope * x.Variance
                + 2 * slope * square * x.Third
                + square * square * (x.Fourth - x.Variance * x.Variance);
        }

        return (Over([.. inputs.Cast<Moments?>()]).Constant, Math.Max(0, variance));
    }
}
