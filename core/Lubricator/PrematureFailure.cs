using RailFunctions.Core.Analyses;
using RailFunctions.Core.Measurements;
using RailFunctions.Core.Statistics.Life;

namespace RailFunctions.Core.Lubricator;

/// <summary>The risk of failing by a crack or by fatigue before wearing out: step 9 of the paper's algorithm.</summary>
internal sealed class PrematureFailure
{
    private const int FewFailures = 10;
    private const double PoorRSquared = 0.9;

    private PrematureFailure(LifeData data)
    {
        Data = data;
        Mle = WeibullFit.MaximumLikelihood(data);
        Regression = WeibullFit.RankRegression(data);
        Uncertainty = new WeibullUncertainty(data);
    }

    public LifeData Data { get; }

    public Weibull Mle { get; }

    public RankRegression Regression { get; }

    public WeibullUncertainty Uncertainty { get; }

    /// <summary>The paper calls it the mean time to failure, but its 4424 km is the median of this fit.</summary>
    public double ThresholdKm => Regression.Weibull.Median;

    /// <returns>Null where there are too few failures to fit, and then the caveats say so.</returns>
    public static PrematureFailure? From(RunContext run, Caveats caveats)
    {
        if (!run.Has(Kind.Failures))
        {
            caveats.Warn(
                "missing-failures",
                "There is no failures file, so cracks and other premature failures are not counted. In the paper's "
                    + "fleet they came eight times sooner than wearing out."
            );
            return null;
        }

        var data = new LifeData(run.Tables(Kind.Failures).SelectMany(table => Groups(table, caveats)));
        if (
            data.DistinctFailures < WeibullFit.FewestForTwoParameters
            || data.LastFailure < (1 + 1e-6) * data.FirstFailure
        )
        {
            caveats.Warn(
                "too-few-failures",
                $"Too few failures: a Weibull fit needs them at two different distances at least, and there are "
                    + $"{Prose.Count((long)data.Failures, "failure")} at "
                    + $"{Prose.Count(data.DistinctFailures, "distance")}, with "
                    + $"{Prose.Count((long)data.Suspensions, "suspension")}. Premature failure is not counted."
            );
            return null;
        }

        var failure = new PrematureFailure(data);
        if (Math.Min(failure.Mle.Shape, failure.Regression.Weibull.Shape) < 2.5 * WeibullLikelihood.LeastShape)
        {
            throw new InputException(
                $"The lives, from {Prose.Number(data.Groups[0].Life)} to {Prose.Number(data.Groups[^1].Life)} "
                    + "km, are too "
                    + "scattered for a Weibull distribution. Check that they are all in one unit."
            );
        }

        failure.Explain(caveats);
        return failure;
    }

    public WeibullDetails Describe(LubricatorSettings settings, double? paperIntervalKm)
    {
        bool hasEnoughForThree = Data.DistinctFailures >= WeibullFit.FewestForThreeParameters;
        double confidence = settings.Confidence;
        var bounds = new WeibullBounds(
            confidence,
            Uncertainty.ShapeBounds(confidence),
            Uncertainty.ScaleBounds(confidence),
            Uncertainty.QuantileBounds(0.5, confidence),
            Uncertainty.QuantileBounds(settings.AcceptedRisk, confidence),
            paperIntervalKm is double km ? Uncertainty.ProbabilityBounds(km, confidence) : null
        );
        return new WeibullDetails(
            Data.Failures,
            Data.Suspensions,
            Describe(Mle),
            Describe(Regression),
            hasEnoughForThree && WeibullFit.MaximumLikelihoodWithLocation(Data) is Weibull three
                ? Describe(three)
                : null,
            hasEnoughForThree && WeibullFit.RankRegressionWithLocation(Data) is RankRegression line
                ? Describe(line)
                : null,
            Mle.Quantile(settings.AcceptedRisk),
            bounds,
            paperIntervalKm is double interval ? Data.ObservedShareFailedBy(interval) : null
        );
    }

    private static IEnumerable<LifeGroup> Groups(Table table, Caveats caveats)
    {
        if (table.Has(Columns.Failed) && table.Values[Columns.Failed].Contains(double.NaN))
        {
            caveats.Warn(
                "unknown-outcome",
                $"{table.File}: Rows that don't say whether the unit failed were left out."
            );
            table = table.Where(row => table.Optional(Columns.Failed, row) is not null);
        }

        return Enumerable
            .Range(0, table.RowCount)
            .Select(row => new LifeGroup(
                table[Columns.Life, row],
                table[Columns.Failed, row] != 0,
                table.Optional(Columns.Count, row) ?? 1
            ));
    }

    private static RegressionFit Describe(RankRegression line) =>
        new(line.Weibull.Shape, line.Weibull.Scale, line.Weibull.Location, line.Weibull.Median, line.RSquared);

    private LikelihoodFit Describe(Weibull fit) =>
        new(
            fit.Shape,
            fit.Scale,
            fit.Location,
            fit.Median,
            fit.Mean,
            fit.Quantile(0.05),
            fit.Quantile(0.1),
            fit.LogLikelihood(Data)
        );

    private void Explain(Caveats caveats)
    {
        caveats.Assume(
            "Premature failures follow one two-parameter Weibull distribution, fitted by maximum likelihood."
        );
        if (Data.Suspensions == 0)
        {
            caveats.Assume(
                "Every lubricator that was followed has failed. If others survived, list them as suspensions "
                    + "(failed = no): without them the life is too short."
            );
        }

        if (Data.Failures < FewFailures)
        {
            caveats.Warn(
                "few-failures",
                $"The fit rests on only {Data.Failures} failures. Go by the confidence bounds rather "
                    + "than the estimates."
                    + (
                        Data.DistinctFailures < WeibullFit.FewestForThreeParameters
                            ? " They are too few for three parameters."
                            : ""
                    )
            );
        }

        if (Regression.RSquared < PoorRSquared)
        {
            caveats.Warn(
                "poor-weibull-fit",
                $"The failures don't lie straight on Weibull paper (R² {Prose.Number(Regression.RSquared, 2)}): the "
                    + $"shape is {Prose.Number(Mle.Shape)} by maximum likelihood and "
                    + $"{Prose.Number(Regression.Weibull.Shape)} by "
                    + "rank regression. There may be more than one failure mode, and early failures may "
                    + "be likelier than stated."
            );
        }

        if (Mle.Shape <= 1)
        {
            caveats.Warn(
                "no-ageing",
                "The failure rate doesn't rise with distance (shape 1 or less), so replacing sticks sooner won't "
                    + "make premature failures rarer."
            );
        }
    }
}
