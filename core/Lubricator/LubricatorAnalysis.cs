using RailFunctions.Core.Analyses;
using RailFunctions.Core.Measurements;

namespace RailFunctions.Core.Lubricator;

/// <summary>
/// When to replace a flange lubricator's stick: Appoh and Yunusa-Kaltungo, "Risk-informed support vector machine
/// regression model for component replacement", IEEE Access 9 (2021). docs/lubricator.md lists the departures.
/// </summary>
internal sealed class LubricatorAnalysis : Analysis
{
    private static readonly Stage<WearFit?> Fit = new Stage<WearData, WearFit, WearFit?>(
        "wear model",
        plan: run => run.Once(WearData.From) is { IsEnough: true } data ? [data] : [],
        runItem: WearFit.Of,
        combine: (_, fits) => fits.SingleOrDefault()
    );

    private static readonly Stage<CrossValidation?> Folds = new Stage<
        (Weighing[] Training, Weighing[] HeldOut),
        FoldErrors,
        CrossValidation?
    >(
        "cross-validation",
        plan: run =>
            run.Result(Fit) is null
                ? []
                : CrossValidation.Split(run.Once(WearData.From).Fitted, Settings(run).Folds, run.Random("folds")),
        runItem: (run, fold, random) => CrossValidation.Score(fold.Training, fold.HeldOut, Settings(run), random),
        combine: (_, folds) => folds.Count == 0 ? null : CrossValidation.Of(folds)
    );

    private static readonly Stage<WearPrediction[]> Bootstrap = new Stage<WearFit, WearPrediction, WearPrediction[]>(
        "bootstrap",
        plan: run =>
            run.Result(Fit) is WearFit fit ? [.. Enumerable.Repeat(fit, Settings(run).BootstrapReplicates)] : [],
        runItem: (run, fit, random) => fit.Bootstrap(run.Once(WearData.From), Settings(run), random),
        combine: (_, replicates) => [.. replicates]
    )
    {
        ItemsPerBatch = 50,
    };

    public override string Name => "lubricator";

    public override string Title => "Flange lubricator";

    public override string ModelVersion => "1";

    public override Work Work => Work.Replacement;

    public override Type SettingsType => typeof(LubricatorSettings);

    public override IReadOnlyList<Kind> Kinds => [Kind.LubricatorWear, Kind.Failures];

    public override IReadOnlyList<Stage> Stages => [Fit, Folds, Bootstrap];

    public override bool CanRun(IReadOnlySet<Kind> present) => Kinds.Any(present.Contains);

    public override IEnumerable<string> Lacks(IReadOnlySet<Kind> present) =>
        Missing(
            present,
            (Kind.LubricatorWear, "would give the risk of wearing out"),
            (Kind.Failures, "would give the risk of premature failure")
        );

    public override Findings Conclude(RunContext run)
    {
        LubricatorSettings settings = Settings(run);
        if (settings.DisposalMassG >= settings.NewMassG)
        {
            throw new InputException("The setting 'lubricator.disposalMassG' must be less than 'lubricator.newMassG'.");
        }

        var caveats = new Caveats(run);
        PrematureFailure? failure = PrematureFailure.From(run, caveats);
        Wear? wear = Wear.From(run, run.Result(Fit), run.Result(Folds), run.Result(Bootstrap), caveats);
        var decision = new ReplacementDecision(failure, wear, settings);
        RemainingLife? life = decision.RemainingLife(caveats);
        decision.Explain(caveats);
        var details = new LubricatorDetails(
            decision.PaperIntervalKm,
            decision.RiskAtPaperInterval,
            decision.RecommendedIntervalKm,
            decision.GoverningRisk,
            failure?.Describe(settings, decision.PaperIntervalKm),
            wear?.Details
        );
        return new Findings(
            life,
            details,
            new LubricatorReport(details, life, failure, wear, settings).Write(),
            caveats
        );
    }

    private static LubricatorSettings Settings(RunContext run) => run.Settings<LubricatorSettings>();
}
