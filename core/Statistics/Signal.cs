using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace RailFunctions.Core.Statistics;

/// <summary>Evenly spaced values along a line.</summary>
internal static class Signal
{
    /// <summary>
    /// What is longer than a wavelength, which itself is halved. It smooths with a Gaussian and then adds the smoothed
    /// remainder, so that ramps and bends pass almost unchanged.
    /// </summary>
    /// <param name="wavelength">In steps.</param>
    public static double[] LowPass(double[] values, double wavelength)
    {
        double sigma = wavelength * Math.Sqrt(-Math.Log(1 - Math.Sqrt(0.5)) / 2) / Math.PI;
        double[] kernel =
        [
            .. Enumerable
                .Range(-(int)(4 * sigma), 2 * (int)(4 * sigma) + 1)
                .Select(step => Math.Exp(-step * step / (2 * sigma * sigma))),
        ];
        TensorPrimitives.Divide(kernel, kernel.Sum(), kernel);
        double[] once = Convolve(values, kernel);
        return [.. once.Zip(Convolve(once, kernel), (a, b) => 2 * a - b)];
    }

    public static double[] HighPass(double[] values, double wavelength) =>
        [.. values.Zip(LowPass(values, wavelength), (all, slow) => all - slow)];

    /// <summary>The value at any index, with the signal mirrored at its ends.</summary>
    public static double Mirrored(double[] values, int index)
    {
        int at = Math.Abs(index) % Math.Max(1, 2 * values.Length - 2);
        return values[at < values.Length ? at : 2 * values.Length - 2 - at];
    }

    /// <summary>
    /// Welch's one-sided power density at 1 to length / 2 cycles a window, in units² for each cycle a step.
    /// </summary>
    public static double[] Spectrum(double[] values, int length)
    {
        double[] window = Window.HannPeriodic(length),
            power = new double[length / 2];
        int count = Math.Max(1, 2 * values.Length / length - 1);
        double scale = 2 / (count * window.Sum(weight => weight * weight));
        for (int piece = 0; piece < count; piece++)
        {
            Complex[] wave =
            [
                .. window.Select((weight, at) => new Complex(weight * Mirrored(values, piece * length / 2 + at), 0)),
            ];
            Fourier.Forward(wave, FourierOptions.NoScaling);
            for (int bin = 0; bin < power.Length; bin++)
            {
                power[bin] += scale * wave[bin + 1].MagnitudeSquared();
            }
        }

        return power;
    }

    private static double[] Convolve(double[] values, double[] kernel)
    {
        double[] padded =
        [
            .. Enumerable.Range(-kernel.Length / 2, values.Length + kernel.Length).Select(at => Mirrored(values, at)),
        ];
        return [.. values.Select((_, at) => TensorPrimitives.Dot<double>(padded.AsSpan(at, kernel.Length), kernel))];
    }
}
