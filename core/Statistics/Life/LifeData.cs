namespace RailFunctions.Core.Statistics.Life;

/// <summary>Units that all failed at one life, or were all still working when last seen at it (suspensions).</summary>
internal readonly record struct LifeGroup(double Life, bool Failed, double Count = 1);

/// <summary>A failure's place on probability paper: its life and the estimated share failed by then.</summary>
/// <param name="Weight">The number of failures that the point stands for.</param>
internal readonly record struct PlottingPosition(double Life, double Probability, double Weight);

/// <summary>
/// Right-censored lives in order. At equal lives failures come first, as the suspensions outlived them.
/// </summary>
internal sealed class LifeData
{
    /// <summary>Larger ties are plotted in blocks, so that work follows the rows and not the counts.</summary>
    private const int MostPointsInTie = 200;

    public LifeData(IEnumerable<LifeGroup> groups)
    {
        Groups =
        [
            .. groups
                .Where(group => group.Count > 0)
                .AggregateBy(group => (group.Life, group.Failed), 0.0, (count, group) => count + group.Count)
                .Select(tie => new LifeGroup(tie.Key.Life, tie.Key.Failed, tie.Value))
                .OrderBy(group => group.Life)
                .ThenBy(group => !group.Failed),
        ];
        Failures = Groups.Where(group => group.Failed).Sum(group => group.Count);
        Suspensions = Groups.Sum(group => group.Count) - Failures;
        DistinctFailures = Groups.Count(group => group.Failed);
    }

    public IReadOnlyList<LifeGroup> Groups { get; }

    public double Failures { get; }

    public double Suspensions { get; }

    public int DistinctFailures { get; }

    public double FirstFailure => Groups.First(group => group.Failed).Life;

    public double LastFailure => Groups.Last(group => group.Failed).Life;

    /// <summary>Lives counted from <paramref name="location"/>. Units suspended before it tell nothing.</summary>
    public LifeData From(double location) =>
        new(Groups.Where(group => group.Life > location).Select(group => group with { Life = group.Life - location }));

    /// <summary>Benard's median ranks, (rank − 0.3) / (n + 0.4), with Johnson's adjustment for suspensions.</summary>
    public IReadOnlyList<PlottingPosition> PlottingPositions()
    {
        double total = Failures + Suspensions,
            atRisk = total,
            rank = 0;
        int mostPoints = Math.Clamp(1_000_000 / Math.Max(1, DistinctFailures), 1, MostPointsInTie);
        List<PlottingPosition> positions = [];
        foreach (LifeGroup group in Groups)
        {
            if (group.Failed)
            {
                double step = (total + 1 - rank) / (atRisk + 1);
                int points = (int)Math.Min(group.Count, mostPoints);
                double weight = group.Count / points;
                for (int point = 0; point < points; point++)
                {
                    double middleRank = rank + step * (point * weight + (weight + 1) / 2);
                    positions.Add(new PlottingPosition(group.Life, (middleRank - 0.3) / (total + 0.4), weight));
                }

                rank += step * group.Count;
            }

            atRisk -= group.Count;
        }

        return positions;
    }

    /// <summary>The Kaplan-Meier estimate of the share failed by a life, which assumes no distribution.</summary>
    public double ObservedShareFailedBy(double life)
    {
        double atRisk = Failures + Suspensions,
            surviving = 1;
        foreach (LifeGroup group in Groups.TakeWhile(group => group.Life <= life))
        {
            surviving *= group.Failed ? 1 - group.Count / atRisk : 1;
            atRisk -= group.Count;
        }

        return 1 - surviving;
    }
}
