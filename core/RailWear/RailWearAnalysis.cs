using RailFunctions.Core.Analyses;
using RailFunctions.Core.Measurements;
using RailFunctions.Core.RailWear.MetaModel;
using RailFunctions.Core.Statistics;
using RailFunctions.Core.Statistics.Sampling;

namespace RailFunctions.Core.RailWear;

/// <summary>
/// When a curve's rail will be worn out, by a meta-model of a curving bogie under the measured traffic.
/// docs/rail-wear.md has the source and the departures from it.
/// </summary>
internal sealed class RailWearAnalysis : Analysis
{
    /// <summary>Each activity hands back all its draws, so more of them would only move more data.</summary>
    private const int MostBinGroups = 8;

    private static readonly Stage<Traffic> Binning = new Stage<int, Traffic, Traffic>(
        "passages",
        plan: _ => [0],
        runItem: (run, _, _) => Traffic.From(run),
        combine: (_, only) => only[0]
    );

    private static readonly Stage<WearMetaModel> Model = new Stage<
        (string WheelProfile, int Set),
        CoefficientSet,
        WearMetaModel
    >(
        "meta-model",
        plan: run => WearMetaModel.Plan(run, run.Result(Binning)),
        runItem: (run, each, _) => WearMetaModel.Fit(run, run.Result(Binning), each.WheelProfile, each.Set),
        combine: (run, sets) => WearMetaModel.Of(run, run.Result(Binning), sets)
    );

    private static readonly Stage<Sensitivity[]> Sensitivities = new Stage<WearInput, Sensitivity, Sensitivity[]>(
        "sensitivity",
        plan: _ => WearInput.Uncertain,
        runItem: (run, input, _) => Sensitivity.Of(run, run.Once(WholeCurve), input),
        combine: (_, all) => [.. all]
    )
    {
        ItemsPerBatch = 3,
    };

    private static readonly Stage<MonteCarlo> Bins = new Stage<int[], MonteCarlo, MonteCarlo>(
        "bins",
        plan: run => Groups(run.Result(Binning).Bins.Length),
        runItem: (run, bins, _) => MonteCarlo.Of(run, run.Once(ChosenCurve), bins),
        combine: (_, parts) => MonteCarlo.Sum(parts)
    );

    public override string Name => "rail-wear";

    public override string Title => "Rail wear";

    public override string ModelVersion => "2";

    public override Work Work => Work.Renewal;

    public override Type SettingsType => typeof(RailWearSettings);

    public override IReadOnlyList<Kind> Kinds =>
        [
            Kind.WheelPassages,
            Kind.RailSurvey,
            Kind.Friction,
            Kind.WearTests,
            Kind.Profile,
            Kind.Maintenance,
            Kind.RailWearRuns,
        ];

    public override IReadOnlyList<Stage> Stages => [Binning, Model, Sensitivities, Bins];

    public override bool CanRun(IReadOnlySet<Kind> present) => present.Contains(Kind.WheelPassages);

    public override IEnumerable<string> Lacks(IReadOnlySet<Kind> present) =>
        Missing(
            present,
            (Kind.WheelPassages, "is needed for the traffic"),
            (
                Kind.RailSurvey,
                "would give the rail's state, and two on different dates would validate and calibrate the model"
            ),
            (Kind.Friction, "would replace the assumed friction")
        );

    public override Findings Conclude(RunContext run)
    {
        (Traffic traffic, LoadedCurve curve, MonteCarlo draws) = (
            run.Result(Binning),
            run.Once(ChosenCurve),
            run.Result(Bins)
        );
        var forecast = new Forecast(run, curve, traffic);
        (double mean, double variance) = curve.Analytical();
        Sensitivity most = run.Result(Sensitivities).MaxBy(each => each.Sobol)!;
        var details = new RailWearDetails(
            traffic.WheelCount,
            forecast.WheelsPerDay,
            draws.Summary(),
            new AnalyticalArea(mean, Math.Sqrt(variance)),
            draws.Bins,
            BinningErrors(run, curve, traffic),
            run.Result(Sensitivities),
            most.Sobol > 0
                ? new MeasureNext(most.Input, most.Sobol, most.Sobol * variance, Math.Sqrt((1 - most.Sobol) * variance))
                : null,
            Describe(run.Result(Model)),
            run.Once(Surveys.From).Grown is { Length: >= Validation.FewestPlaces } places
                ? Validation.Of(run, curve, places, draws.AreasMm2, forecast.SurveyedWheels)
                : null,
            Describe(run, forecast)
        );
        return new Findings(
            forecast.Scenarios[0].Life,
            details,
            new RailWearReport(run, details, forecast, run.Result(Model)).Write(),
            new RailWearCaveats(run, details, traffic, run.Once(WholeCurve)).Write()
        );
    }

    private static int[][] Groups(int bins) =>
        [.. Enumerable.Range(0, bins).Chunk((bins + MostBinGroups - 1) / MostBinGroups)];

    private static LoadedCurve WholeCurve(RunContext run) =>
        new(
            run.Result(Binning).Bins,
            run.Result(Model).Sets,
            run.Once(Conditions.From).Inputs,
            run.Settings<RailWearSettings>().SharedFriction
        );

    /// <summary>With the inputs that don't matter held at their means.</summary>
    private static LoadedCurve ChosenCurve(RunContext run) =>
        WearInput
            .Uncertain.Zip(run.Result(Sensitivities))
            .Where(each => !each.Second.IsStochastic)
            .Aggregate(run.Once(WholeCurve), (curve, each) =>
                curve.With(each.First, Distribution.Fixed(curve.Inputs[each.First].Moments.Mean))
            );

    private static BinningError[] BinningErrors(RunContext run, LoadedCurve curve, Traffic traffic)
    {
        double exact = curve.AtMeans(Passages.In(run));
        return
        [
            .. new[] { traffic.Bins, traffic.Finer }
                .DistinctBy(bins => bins.Length)
                .Select(bins => Row(bins.Length, curve.AtMeans(bins))),
            new(null, exact, 0),
        ];

        BinningError Row(int bins, double area) => new(bins, area, exact == 0 ? 0 : area / exact - 1);
    }

    private static MetaModelDetails Describe(WearMetaModel model) =>
        new(
            model.Source,
            HoldOut.RSquared(model.Sets),
            model.WearCoefficient,
            model.Wheels,
            [
                .. model.Sets.Select(set => new SetDetails(
                    set.WheelProfile,
                    set.Runs,
                    HoldOut.RSquared([set]),
                    WearInput
                        .All.Where(input => set.Ranges[input] is not null)
                        .ToDictionary(
                            input => input.Key,
                            input => new[] { set.Ranges[input]!.Value.Least, set.Ranges[input]!.Value.Most }
                        ),
                    OwnModel.Terms(set.AreaMm2)
                )),
            ]
        );

    private static ForecastDetails Describe(RunContext run, Forecast forecast) =>
        new(
            forecast.Scenarios[0].Paths.Average(path => path.StartMm2),
            Forecast.LimitMm2(run.Settings<RailWearSettings>()),
            forecast.Calibration.IsCalibrated,
            new WeightedSample(forecast.Calibration.Draws.Select(draw => draw.Factor)).Spread(),
            forecast.Grinding,
            [.. forecast.Scenarios.Select(each => new ScenarioDetails(each.Name, each.Life.Brief()))],
            forecast.StraightLine?.Life(forecast.Scenarios[0].Life.Horizon) is double life && double.IsFinite(life)
                ? life
                : null
        );
}
