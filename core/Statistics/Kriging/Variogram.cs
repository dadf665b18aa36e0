using MathNet.Numerics.Statistics;

namespace RailFunctions.Core.Statistics.Kriging;

/// <summary>A place in a plane whose two axes have been scaled to be comparable.</summary>
internal readonly record struct Site(double X, double Y)
{
    public double DistanceTo(Site other) => Math.Sqrt((X - other.X) * (X - other.X) + (Y - other.Y) * (Y - other.Y));
}

/// <summary>
/// Half the mean squared difference of the pairs at about one distance. The serialised shape is a contract.
/// </summary>
internal sealed record VariogramBin(double Distance, double Semivariance, int Pairs);

/// <summary>
/// The spherical model, γ(h) = c₀ + cₛ (3h/2a − h³/2a³) up to the range a. The serialised shape is a contract.
/// </summary>
/// <param name="Nugget">c₀, the scatter of repeated measurements.</param>
internal sealed record Variogram(double Nugget, double PartialSill, double Range)
{
    private const int Bins = 15;

    public double Semivariance(double distance) => Nugget + PartialSill - Covariance(distance);

    /// <summary>Of two different measurements, which share no nugget even at the same site.</summary>
    public double Covariance(double distance)
    {
        double h = Math.Min(distance / Range, 1);
        return PartialSill * (1 - h * (1.5 - 0.5 * h * h));
    }

    /// <summary>
    /// In even bins up to a third of the sites' diagonal, as gstat does. Repeats are left to the nugget.
    /// </summary>
    public static VariogramBin[] Sample(IReadOnlyList<Site> sites, IReadOnlyList<double> residuals)
    {
        double cutoff =
            new Site(sites.Min(s => s.X), sites.Min(s => s.Y)).DistanceTo(
                new Site(sites.Max(s => s.X), sites.Max(s => s.Y))
            ) / 3;
        var sums = new (double Distance, double Squares, int Pairs)[Bins];
        for (int i = 0; i < sites.Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (sites[i].DistanceTo(sites[j]) is > 0 and double distance && distance < cutoff)
                {
                    ref var bin = ref sums[(int)(distance / cutoff * Bins)];
                    bin = (
                        bin.Distance + distance,
                        bin.Squares + Math.Pow(residuals[i] - residuals[j], 2),
                        bin.Pairs + 1
                    );
                }
            }
        }

        return
        [
            .. sums.Where(bin => bin.Pairs > 0)
                .Select(bin => new VariogramBin(bin.Distance / bin.Pairs, bin.Squares / (2 * bin.Pairs), bin.Pairs)),
        ];
    }

    /// <summary>
    /// By least squares weighted with pairs over distance squared. Null where there are too few bins.
    /// </summary>
    /// <param name="nugget">From repeated measurements, or null to fit it too.</param>
    public static Variogram? Fit(VariogramBin[] bins, double? nugget)
    {
        if (bins.Length < 3)
        {
            return null;
        }

        // A nugget of nothing would make two close measurements contradict each other.
        double level = bins.Select(bin => bin.Semivariance).Mean();
        double[] nuggets = nugget is double known ? [known] : Grid.Linear(0.02 * level, level, 50);
        return Grid.Logarithmic(bins[0].Distance, 2 * bins[^1].Distance, 200)
            .SelectMany(range => nuggets.Select(each => WithBestSill(new Variogram(each, 1, range))))
            .MinBy(model =>
                bins.Sum(bin => Weight(bin) * Math.Pow(model.Semivariance(bin.Distance) - bin.Semivariance, 2))
            );

        static double Weight(VariogramBin bin) => bin.Pairs / (bin.Distance * bin.Distance);

        Variogram WithBestSill(Variogram unit) =>
            unit with
            {
                PartialSill = Math.Max(
                    0,
                    bins.Sum(bin =>
                        Weight(bin) * (1 - unit.Covariance(bin.Distance)) * (bin.Semivariance - unit.Nugget)
                    ) / bins.Sum(bin => Weight(bin) * Math.Pow(1 - unit.Covariance(bin.Distance), 2))
                ),
            };
    }
}
