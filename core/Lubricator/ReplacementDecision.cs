using RailFunctions.Core.Analyses;
using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.Lubricator;

/// <summary>The two risks together, as independent competitors, and the intervals that follow from them.</summary>
internal sealed class ReplacementDecision
{
    /// <summary>A stick that the fits give less chance than this of being whole is past its limit.</summary>
    private const double NoChance = 1e-6;

    private readonly PrematureFailure? failure;
    private readonly Wear? wear;
    private readonly LubricatorSettings settings;

    /// <summary>A distance that the life is of the order of, or null where nothing is known to end it.</summary>
    private readonly double? typicalKm;

    public ReplacementDecision(PrematureFailure? failure, Wear? wear, LubricatorSettings settings)
    {
        (this.failure, this.wear, this.settings) = (failure, wear, settings);
        typicalKm = Least(failure?.Mle.Median, wear?.Details.MedianWearOutKm);

        // Steps 10 to 12 of the paper's algorithm.
        PaperIntervalKm = Least(wear?.Details.WearLifeKm, failure?.ThresholdKm) is double lesser
            ? RoundDown(lesser, settings.IntervalStepKm)
            : null;
        RiskAtPaperInterval = PaperIntervalKm is double paper ? RiskBy(paper) : null;
        if (typicalKm is double typical)
        {
            double km =
                typical
                * Math.Exp(Roots.Rising(log => RiskBy(typical * Math.Exp(log)) - settings.AcceptedRisk, -50, 1));
            RecommendedIntervalKm = RoundDown(km, 1);
            GoverningRisk = FailureRisk(km) >= WearRisk(km) ? "premature-failure" : "wear";
        }
    }

    public double? PaperIntervalKm { get; }

    public double? RiskAtPaperInterval { get; }

    public double? RecommendedIntervalKm { get; }

    public string? GoverningRisk { get; }

    /// <summary>Of a stick that is still working after the distance run, allowing for the error of the fits.</summary>
    public RemainingLife? RemainingLife(Caveats caveats)
    {
        if (typicalKm is null && wear is null)
        {
            return null;
        }

        double run = settings.DistanceRunKm,
            whole = PredictedSurvival(run);
        bool isPast = whole < NoChance;
        if (isPast)
        {
            caveats.Warn(
                "past-limit",
                $"By these data no stick lasts the {Prose.Number(run)} km that this one has run."
            );
        }

        double reach = 10 * (typicalKm ?? wear!.Data.Training[^1].DistanceKm);
        double horizon = settings.HorizonKm ?? Math.Pow(10, Math.Ceiling(Math.Log10(reach)));
        return Analyses
            .RemainingLife.Of(
                km => isPast ? 1 : Math.Clamp(1 - PredictedSurvival(run + km) / whole, 0, 1),
                "km",
                horizon
            )
            .WithCalendar(settings.UsageKmPerDay, settings.DistanceRunDate);
    }

    public void Explain(Caveats caveats)
    {
        caveats.AssumeUnlessSet(nameof(settings.DistanceRunKm), "The stick is new: it has run 0 km");
        caveats.AssumeUnlessSet(
            nameof(settings.AcceptedRisk),
            $"A risk of {Prose.Percent(settings.AcceptedRisk)} is accepted"
        );
        if (failure is not null && wear is not null)
        {
            caveats.Assume("Wearing out and premature failure are independent, and the first to come ends the life.");
        }

        if (RiskAtPaperInterval > settings.AcceptedRisk)
        {
            caveats.Warn(
                "paper-interval-exceeds-risk",
                $"By the paper's interval of {Prose.Number(PaperIntervalKm!.Value)} km, "
                    + $"{Prose.Percent(RiskAtPaperInterval.Value)} of lubricators have failed. That is more "
                    + "than the accepted "
                    + $"{Prose.Percent(settings.AcceptedRisk)}."
            );
        }

        if (RecommendedIntervalKm is not double interval)
        {
            return;
        }

        if (1 - PredictedSurvival(interval) is var predicted && predicted > 1.5 * settings.AcceptedRisk)
        {
            caveats.Warn(
                "uncertain-interval",
                $"Allowing for how little data there is, the risk by {Prose.Number(interval)} km is "
                    + $"{Prose.Percent(predicted)}. The cautious remaining life allows for it, and is the safer guide."
            );
        }

        if (settings.DistanceRunKm > interval)
        {
            caveats.Warn(
                "overdue",
                $"This stick has run {Prose.Number(settings.DistanceRunKm)} km, past the recommended interval."
            );
        }

        double seen = GoverningRisk == "wear" ? wear!.Data.Training[^1].DistanceKm : failure!.Data.Groups[^1].Life;
        if (interval > seen)
        {
            caveats.Warn(
                "outside-fitted-range",
                $"The interval is an extrapolation: no stick was followed beyond {Prose.Number(seen)} km."
            );
        }
    }

    private static double? Least(params double?[] values) => values.Min();

    /// <summary>To a whole number of steps, with a step ten times smaller wherever that would give zero.</summary>
    private static double RoundDown(double km, double step)
    {
        step *= Math.Pow(10, Math.Min(0, Math.Floor(Math.Log10(km / step))));
        return Math.Floor(km / step) * step;
    }

    private double FailureRisk(double km) => failure?.Mle.ProbabilityBy(km) ?? 0;

    private double WearRisk(double km) => 1 - (wear?.WearOut.Survival(km) ?? 1);

    private double RiskBy(double km) => 1 - (1 - FailureRisk(km)) * (1 - WearRisk(km));

    private double PredictedSurvival(double km) =>
        (failure?.Uncertainty.PredictedSurvival(km) ?? 1) * (1 - WearRisk(km));
}
