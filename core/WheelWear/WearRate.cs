using MathNet.Numerics.Statistics;
using RailFunctions.Core.Analyses;
using RailFunctions.Core.Mechanics.Wear;
using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.WheelWear;

/// <summary>Draws of the wheel's wear rate in mm³/km, from the map and then from its inspections.</summary>
internal static class WearRate
{
    private const int MostShares = 300;

    /// <summary>
    /// ln K is drawn as one field over the map, so nearby cells err together and distant ones partly cancel. The nugget
    /// is the scatter from specimen to specimen, and a wheel is one specimen, so all cells share it.
    /// </summary>
    public static double[] FromMap(WearMap map, MapShare[] shares, double distanceKm, int samples, RandomStream random)
    {
        for (double step = 1.5 * DutyWear.MapStep; shares.Length > MostShares; step *= 1.5)
        {
            shares = MapShare.Merge(shares, step);
        }

        double[][] root = Triangular.Cholesky(shares.Length, map.Covariance([.. shares.Select(share => share.At)]));
        double[] normals = new double[shares.Length];
        return
        [
            .. Enumerable
                .Range(0, samples)
                .Select(_ =>
                {
                    double volume = 0;
                    for (int index = 0; index < shares.Length; index++)
                    {
                        normals[index] = random.Normal();
                        volume += shares[index].VolumeMm3 * Math.Exp(Triangular.Dot(root[index], normals, index + 1));
                    }

                    return volume * Math.Exp(Math.Sqrt(map.Summary.Variogram.Nugget) * random.Normal()) / distanceKm;
                }),
        ];
    }

    /// <summary>
    /// Bayes's theorem on the logarithm of the rate, with the map's draws as the prior where there are any.
    /// </summary>
    public static double[] Updated(
        double[]? prior,
        (double Km, double VolumeMm3)[] inspections,
        WheelWearSettings settings,
        RandomStream random,
        Caveats caveats
    )
    {
        // A line through the origin. Later inspections weigh more, and they say no more than their scatter allows.
        double squares = inspections.Sum(each => each.Km * each.Km),
            rate = inspections.Sum(each => each.Km * each.VolumeMm3) / squares;
        double effective = squares * squares / inspections.Sum(each => Math.Pow(each.Km, 4));
        double scatter =
            inspections.Length < 3
                ? 0
                : Math.Sqrt(inspections.Sum(each => Math.Pow(each.VolumeMm3 / rate - each.Km, 2)) / squares);
        (double mean, double variance) = (
            Math.Log(rate),
            Math.Pow(Math.Max(settings.InspectionError, scatter), 2) / effective
        );
        if (scatter > 2 * settings.InspectionError)
        {
            caveats.Warn(
                "poor-fit",
                $"The inspections lie {Prose.Percent(scatter)} from a steady rate of wear, which the forecast assumes."
            );
        }

        if (prior?.All(each => each > 0) == true)
        {
            (double priorMean, double priorVariance) = prior.Select(each => Math.Log(each)).MeanVariance();
            if (Math.Abs(mean - priorMean) > 3 * Math.Sqrt(variance + priorVariance))
            {
                caveats.Warn(
                    "inspections-contradict-model",
                    $"The inspections show {Prose.Number(Math.Exp(mean - priorMean), 2)} times the wear that the "
                        + "duties and the map give, "
                        + "which is beyond their error. The forecast follows the inspections alone."
                );
            }
            else
            {
                double gain = priorVariance / (priorVariance + variance);
                (mean, variance) = (double.Lerp(priorMean, mean, gain), gain * variance);
            }
        }

        return
        [
            .. Enumerable
                .Range(0, settings.Samples)
                .Select(_ => Math.Exp(mean + Math.Sqrt(variance) * random.Normal())),
        ];
    }
}
