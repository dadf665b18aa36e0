using RailFunctions.Core.Analyses;
using RailFunctions.Core.Measurements;
using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.Lubricator;

/// <summary>All that the weighings say, put together from the stages.</summary>
internal sealed record Wear(WearData Data, WearOut WearOut, WearDetails Details)
{
    /// <returns>Null where there are too few weighings, and then the caveats say so.</returns>
    public static Wear? From(
        RunContext run,
        WearFit? fit,
        CrossValidation? validation,
        WearPrediction[] replicates,
        Caveats caveats
    )
    {
        WearData data = run.Once(WearData.From);
        if (fit is null || validation is null)
        {
            caveats.Warn(
                run.Has(Kind.LubricatorWear) ? "too-few-weighings" : "missing-wear",
                run.Has(Kind.LubricatorWear)
                    ? $"The wear model needs {WearData.Fewest} training weighings past 0 km, so wearing out "
                        + "is not counted."
                    : "There is no wear file, so wearing out is not counted."
            );
            return null;
        }

        var settings = run.Settings<LubricatorSettings>();
        double usableMassG = settings.NewMassG - settings.DisposalMassG;
        var wearOut = new WearOut(data.Training, usableMassG);
        Interval lifeBounds = Bounds(replicate => replicate.LifeKm(usableMassG));
        var details = new WearDetails(
            data.Training.Length,
            fit.Parameters,
            fit.SupportVectors,
            fit.Pca,
            validation,
            fit.TestSet,
            fit.MeanPredictionG,
            fit.Prediction.WorstWearG,
            fit.Prediction.LifeKm(usableMassG) is < double.PositiveInfinity and double life ? life : null,
            double.IsFinite(lifeBounds.Upper) ? lifeBounds : null,
            wearOut.MedianLifeKm,
            [.. WearPrediction.CurveDistances(data).Select(CurvePoint)]
        );
        var wear = new Wear(data, wearOut, details);
        wear.Explain(fit, settings, caveats);
        return wear;

        WearCurvePoint CurvePoint(double km, int index)
        {
            Interval bounds = Bounds(replicate => replicate.CurveG[index]);
            return new WearCurvePoint(km, fit.Prediction.CurveG[index], bounds.Lower, bounds.Upper);
        }

        Interval Bounds(Func<WearPrediction, double> value)
        {
            var sample = new WeightedSample(replicates.Select(value));
            return new Interval(
                sample.Quantile((1 - settings.Confidence) / 2),
                sample.Quantile((1 + settings.Confidence) / 2)
            );
        }
    }

    private void Explain(WearFit fit, LubricatorSettings settings, Caveats caveats)
    {
        caveats.AssumeUnlessSet(
            nameof(settings.NewMassG),
            $"A new stick weighs {Prose.Number(settings.NewMassG)} g, as in the paper"
        );
        caveats.AssumeUnlessSet(
            nameof(settings.DisposalMassG),
            $"It is worn out at {Prose.Number(settings.DisposalMassG)} g, as in the paper"
        );
        caveats.Assume(
            "Each stick goes on losing mass at its own steady rate, and the rates scatter as the measured ones do."
        );
        if (fit.Pca is not null)
        {
            caveats.AssumeUnlessSet(
                nameof(settings.Predictors),
                $"Wear may also depend on {Prose.List(fit.Pca.Predictors.Select(header => Prose.Quote(header)))}"
            );
        }

        CrossValidation validation = Details.CrossValidation;
        if (!validation.SvrBeatsMean)
        {
            caveats.Warn(
                "svr-no-better-than-mean",
                $"The support-vector regression predicts wear no better than the plain mean does: its cross-validated "
                    + $"RMSE is {Prose.Number(validation.Svr.Rmse)} g against {Prose.Number(validation.Mean.Rmse)} g. "
                    + "Read no trend into its curve."
            );
        }

        if (!fit.Converged)
        {
            caveats.Warn(
                "not-converged",
                "The support-vector regression stopped at its cap on steps. Lower boxConstraintG."
            );
        }

        if (Data.Predictors.PassedOver.Count > 0)
        {
            caveats.Warn("unused-predictors", $"Not used to predict wear: {Prose.List(Data.Predictors.PassedOver)}.");
        }

        if (Data.Fitted.Length < Data.Training.Length)
        {
            caveats.Warn(
                "subsampled",
                $"The regression used a random {Data.Fitted.Length} of the {Prose.Number(Data.Training.Length)} "
                    + "weighings. The risk of wearing out uses all of them."
            );
        }

        if (Data.Training.Max(weighing => weighing.WearG) is var most && most > settings.NewMassG)
        {
            caveats.Warn(
                "implausible-value",
                $"A stick lost {Prose.Number(most)} g, which is more than a new one is taken to weigh. Set newMassG."
            );
        }
    }
}
