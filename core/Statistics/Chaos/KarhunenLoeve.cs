using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace RailFunctions.Core.Statistics.Chaos;

/// <summary>
/// A centred random field as Σ √λᵢ Φᵢ ηᵢ. Each ηᵢ is a Hermite chaos of its own germ, times an intensity that all
/// share, since a rough piece is rough in every mode at once. The ηᵢ stay uncorrelated, with a variance of one.
/// </summary>
/// <param name="Modes">√λᵢ Φᵢ, the greatest first.</param>
/// <param name="Intensities">Equally likely, with a mean square of one.</param>
internal sealed record KarhunenLoeve(
    double[][] Modes,
    HermiteChaos[] Coefficients,
    double[] Intensities,
    double VarianceCaptured
)
{
    /// <summary>By the method of snapshots, whose matrix is only as large as there are samples.</summary>
    public static KarhunenLoeve Fit(double[][] samples, double varianceWanted)
    {
        int count = samples.Length;
        var eigen = Matrix<double>
            .Build.Dense(count, count, (i, j) => TensorPrimitives.Dot<double>(samples[i], samples[j]) / count)
            .Evd(Symmetricity.Symmetric);
        double total = eigen.EigenValues.Sum(value => value.Real),
            captured = 0;
        List<double[]> coefficients = [];
        for (int mode = count - 1; mode >= 0 && captured < varianceWanted * total * (1 - 1e-9); mode--)
        {
            coefficients.Add([.. eigen.EigenVectors.Column(mode) * Math.Sqrt(count)]);
            captured += eigen.EigenValues[mode].Real;
        }

        double[] sizes =
        [
            .. samples.Select(sample =>
                Math.Max(TensorPrimitives.Norm<double>(sample), 1e-3 * Math.Sqrt(total) + 1e-100)
            ),
        ];
        return new KarhunenLoeve(
            [.. coefficients.Select(Mode)],
            [
                .. coefficients.Select(each =>
                    HermiteChaos.Fit(Standardised([.. each.Zip(sizes, (value, size) => value / size)]))
                ),
            ],
            FitIntensities([.. sizes.Select(size => Math.Log(size))]),
            total > 0 ? captured / total : 1
        );

        double[] Mode(double[] weights)
        {
            double[] mode = new double[samples[0].Length];
            for (int sample = 0; sample < count; sample++)
            {
                TensorPrimitives.MultiplyAdd(samples[sample], weights[sample] / count, mode, mode);
            }

            return mode;
        }
    }

    public void Draw(Span<double> field, RandomStream random)
    {
        double intensity = Intensities[random.Next(Intensities.Length)];
        field.Clear();
        for (int mode = 0; mode < Modes.Length; mode++)
        {
            TensorPrimitives.MultiplyAdd(Modes[mode], intensity * Coefficients[mode].At(random.Normal()), field, field);
        }
    }

    private static double[] Standardised(double[] values)
    {
        (double mean, double sd) = (values.Mean(), values.PopulationStandardDeviation());
        return Array.ConvertAll(values, value => sd > 0 ? (value - mean) / sd : 0);
    }

    /// <summary>
    /// A chaos for the logarithm, kept within what was measured, since its exponential has no variance.
    /// </summary>
    private static double[] FitIntensities(double[] logs)
    {
        (var chaos, double mean, double sd) = (
            HermiteChaos.Fit(Standardised(logs)),
            logs.Mean(),
            logs.PopulationStandardDeviation()
        );
        double[] sizes =
        [
            .. Grid.Linear(0.005, 0.995, 100)
                .Select(share =>
                    Math.Exp(
                        Math.Clamp(mean + sd * chaos.At(Normal.InvCDF(0, 1, share)), logs.Min(), logs.Max()) - mean
                    )
                ),
        ];
        double usual = sizes.RootMeanSquare();
        return Array.ConvertAll(sizes, size => size / usual);
    }
}
