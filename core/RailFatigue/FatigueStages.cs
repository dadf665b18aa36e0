using RailFunctions.Core.Analyses;
using RailFunctions.Core.Measurements;
using RailFunctions.Core.RailFatigue.MetaModel;
using RailFunctions.Core.RailFatigue.RandomTrack;
using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.RailFatigue;

/// <summary>
/// The paper's chain as stages. Running the bogie again is cheaper than storing all its contacts, so the first runs
/// keep only a sample to choose the regression points from.
/// </summary>
internal static class FatigueStages
{
    private const int ContactsKept = 10_000;

    public static Stage<TrackModel[]> Tracks { get; } =
        new Stage<TrackGroup, TrackModel, TrackModel[]>(
            "random track",
            plan: run => run.Once(TrackGroup.All),
            runItem: (run, group, random) =>
                TrackModel.Fit(group, run.Settings<RailFatigueSettings>().VarianceCaptured, random),
            combine: (_, models) => [.. models]
        );

    public static Stage<Design> Dynamics { get; } =
        new Stage<Realisation, ContactState[], Design>(
            "dynamics",
            plan: Realisations,
            runItem: SampleContacts,
            combine: (run, samples) =>
                Design.Of(
                    [
                        .. samples
                            .Zip(run.Once(Realisations))
                            .SelectMany(each => each.First.Select(state => (state, each.Second.Weight))),
                    ],
                    run.Once(Wheelway.For),
                    run.Settings<RailFatigueSettings>().RegressionPoints,
                    run.Random("design")
                )
        )
        {
            ItemsPerBatch = 6,
        };

    public static Stage<RegressionPoint[]> Regression { get; } =
        new Stage<ContactState, RegressionPoint, RegressionPoint[]>(
            "regression points",
            plan: run =>
                run.Has(Kind.FatigueRuns) ? [] : [.. run.Result(Dynamics).Fitted, .. run.Result(Dynamics).HeldOut],
            runItem: (run, state, _) =>
                RegressionPoint.Of(run.Once(Wheelway.For), state, run.Settings<RailFatigueSettings>()),
            combine: (_, points) => [.. points]
        )
        {
            ItemsPerBatch = 39,
        };

    public static Stage<Tally> Generated { get; } =
        new Stage<Realisation, Tally, Tally>(
            "generated track",
            plan: Realisations,
            runItem: (run, track, _) => Tally.Of(run, run.Once(Model), track),
            combine: (_, parts) => Tally.Sum(parts)
        )
        {
            ItemsPerBatch = 6,
        };

    public static Stage<MeasuredSegment[]> Measured { get; } =
        new Stage<(int Stretch, int First, int End), MeasuredSegment, MeasuredSegment[]>(
            "measured track",
            plan: MeasuredSegment.Plan,
            runItem: (run, piece, _) => MeasuredSegment.Of(run, run.Once(Model), piece),
            combine: (_, segments) => [.. segments]
        );

    public static IndexModel Model(RunContext run)
    {
        (Wheelway wheelway, Design design) = (run.Once(Wheelway.For), run.Result(Dynamics));
        (RailSection section, (ContactState State, double[] Indices)[] runs) = run.Has(Kind.FatigueRuns)
            ? OwnRuns.Read(run)
            : (
                RailSection.Whole,
                [
                    .. design
                        .Fitted.Concat(design.HeldOut)
                        .Zip(run.Result(Regression), (state, point) => (state, point.Indices)),
                ]
            );
        Solved[] solved = [.. runs.Select(each => new Solved(wheelway.Describe(each.State), each.Indices))];
        int fitted = section.FollowsPatch ? design.Fitted.Length : 3 * solved.Length / 4;
        return new IndexModel(
            wheelway,
            section,
            design.Sample,
            solved[..fitted],
            solved[fitted..],
            run.Settings<RailFatigueSettings>()
        );
    }

    private static Realisation[] Realisations(RunContext run) =>
        Realisation.All(run.Result(Tracks), run.Settings<RailFatigueSettings>().Realisations);

    private static ContactState[] SampleContacts(RunContext run, Realisation track, RandomStream random)
    {
        var wheels = Tally.Passes(run, track);
        return
        [
            .. random
                .Permutation(wheels.Length)
                .Take(ContactsKept / run.Once(Realisations).Length + 1)
                .SelectMany(at => run.Once(Wheelway.For).Contacts(wheels[at], Tally.RailOf(run, track))),
        ];
    }
}
