using MathNet.Numerics.Statistics;
using RailFunctions.Core.Analyses;
using RailFunctions.Core.Measurements;
using RailFunctions.Core.RailFatigue.MetaModel;
using RailFunctions.Core.RailFatigue.RandomTrack;
using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.RailFatigue;

/// <summary>
/// Where and when rolling contact will start a crack, from a geometry recording. docs/rail-fatigue.md has the source
/// and the departures from it.
/// </summary>
internal sealed class RailFatigueAnalysis : Analysis
{
    public override string Name => "rail-fatigue";

    public override string Title => "Rail fatigue";

    public override string ModelVersion => "2";

    public override Work Work => Work.Grinding;

    public override Type SettingsType => typeof(RailFatigueSettings);

    public override IReadOnlyList<Kind> Kinds =>
        [Kind.TrackGeometry, Kind.RailSurvey, Kind.Profile, Kind.Maintenance, Kind.FatigueRuns];

    public override IReadOnlyList<Stage> Stages =>
        [
            FatigueStages.Tracks,
            FatigueStages.Dynamics,
            FatigueStages.Regression,
            FatigueStages.Generated,
            FatigueStages.Measured,
        ];

    public override bool CanRun(IReadOnlySet<Kind> present) => present.Contains(Kind.TrackGeometry);

    public override IEnumerable<string> Lacks(IReadOnlySet<Kind> present) =>
        Missing(
            present,
            (Kind.TrackGeometry, "is needed for the track"),
            (Kind.RailSurvey, "would give the rail's wear"),
            (Kind.Maintenance, "would say when the rail was last ground")
        );

    public override Findings Conclude(RunContext run)
    {
        (var settings, Tally tally, IndexModel model) = (
            run.Settings<RailFatigueSettings>(),
            run.Result(FatigueStages.Generated),
            run.Once(FatigueStages.Model)
        );
        (MeasuredSegment[] segments, Maintenance[] work) = (
            run.Result(FatigueStages.Measured),
            Maintenance.In(run.Tables(Kind.Maintenance), "grinding")
        );
        DateOnly? from = segments.SelectMany(segment => new[] { segment.Date, segment.Ground(work) }).Max();
        Func<double, double>[] cracked =
        [
            .. segments.Select(segment =>
                segment.Cracked(
                    (from?.DayNumber - (segment.Ground(work) ?? segment.Date)?.DayNumber) * settings.WheelsPerDay ?? 0,
                    settings
                )
            ),
        ];
        RemainingLife[] lives = [.. cracked.Select(each => MeasuredSegment.Life(each, from, settings))];

        // The scatter is mostly the model's and the steel's, which all segments share, so the worst one governs.
        RemainingLife life = MeasuredSegment.Life(wheels => cracked.Max(each => each(wheels)), from, settings);
        var details = new RailFatigueDetails(
            tally.ShareAboveOne,
            tally.MeanIndex,
            new WeightedSample(
                tally.Histogram.Select((_, bin) => (bin + 0.5) * Tally.BinWidth),
                tally.Histogram
            ).Spread(),
            [
                .. tally
                    .Histogram.Select(
                        (share, bin) =>
                            new DensityBin(bin * Tally.BinWidth, (bin + 1) * Tally.BinWidth, share / Tally.BinWidth)
                    )
                    .Where(bin => bin.Density > 0),
            ],
            PointDetails.At(model.Section, tally, tally.CriticalPoint),
            [
                .. Enumerable
                    .Range(0, tally.Mean.Length)
                    .Select(point => PointDetails.At(model.Section, tally, point))
                    .Where(point => point.MeanIndex > 0),
            ],
            [
                .. segments.Zip(lives, (each, own) =>
                    new SegmentDetails(
                        each.FromM,
                        each.ToM,
                        each.ShareAboveOne,
                        each.MeanIndex,
                        each.Peaks.Max(),
                        each.HotSpotM,
                        each.DamagePerWheel > 1e-300 ? 1 / each.DamagePerWheel : null,
                        each.Ground(work),
                        own.Brief()
                    )
                ),
            ],
            Irregularities(run, tally),
            [.. run.Once(TrackGroup.All).Zip(run.Result(FatigueStages.Tracks), Describe)],
            Describe(run, model, tally.CriticalPoint)
        );
        return new Findings(
            life,
            details,
            new RailFatigueReport(run, details, life).Write(),
            new RailFatigueCaveats(run, details).Write()
        )
        {
            Segments = [.. segments.Zip(lives, (each, own) => new SegmentLife(each.FromM, each.ToM, each.Date, own))],
        };
    }

    /// <summary>The one that matters most comes first.</summary>
    private static IrregularityDetails[] Irregularities(RunContext run, Tally tally)
    {
        (MeasuredTrack track, TrackModel[] models) = (run.Once(MeasuredTrack.From), run.Result(FatigueStages.Tracks));
        return
        [
            .. track
                .Channels.Select(channel => new IrregularityDetails(
                    channel,
                    track
                        .Stretches.SelectMany(stretch =>
                            stretch.Irregularities[(int)channel] ?? new double[stretch.Design.Length]
                        )
                        .PopulationStandardDeviation(),
                    Math.Sqrt(
                        models.Sum(model => model.LengthM * model.Generated[(int)channel].MeanSquare) / track.LengthM
                    ),
                    Math.Sqrt(tally.Changes[(int)channel])
                ))
                .OrderByDescending(each => each.IndexChange),
        ];
    }

    private static GroupDetails Describe(TrackGroup group, TrackModel model) =>
        new(
            group.LengthM,
            group.Curves.Select(curve => Math.Abs(curve.CurvaturePerMm)).Median() is > 1e-7 and double curvature
                ? 1e-3 / curvature
                : null,
            group.Curves.Select(curve => curve.SpeedMmPerS * 3.6e-3).Median(),
            model.Field.Modes.Length,
            model.Field.Coefficients.Count(chaos => chaos != default),
            model.Field.VarianceCaptured
        );

    private static MetamodelDetails Describe(RunContext run, IndexModel model, int critical) =>
        new(
            IndexModel.RelativeError(model.LeftOut(critical)),
            IndexModel.RelativeError(model.HeldOut(critical)),
            IndexModel.RelativeError(model.HeldOut(null)),
            model.Section.FollowsPatch ? "built-in" : "own-runs",
            model.Runs,
            model.Degree,
            model.MeanTerms,
            run.Result(FatigueStages.Regression).Skip(model.Runs).Average(point => (double?)(point.ShakesDown ? 0 : 1)),
            run.Result(FatigueStages.Measured).Sum(segment => segment.ContactsComputed)
        );
}
