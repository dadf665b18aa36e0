using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using RailFunctions.Core.Analyses;
using RailFunctions.Core.Measurements;
using RailFunctions.Core.Mechanics.Vehicle;
using RailFunctions.Core.RailFatigue.MetaModel;
using RailFunctions.Core.RailFatigue.RandomTrack;

namespace RailFunctions.Core.RailFatigue;

/// <summary>The bogie's run over one segment of the track as it was measured.</summary>
/// <param name="Peaks">The greatest index in each <see cref="PeakStepM"/>.</param>
/// <param name="DamagePerWheel">By Miner's rule, at the worst point of either rail.</param>
/// <param name="Climbs">
/// Wheel passes at which a flange was pushed past its steepest angle, or a wheel left the rail.
/// </param>
/// <param name="ContactsComputed">By the <see cref="Recheck"/>.</param>
internal sealed record MeasuredSegment(
    double FromM,
    double ToM,
    DateOnly? Date,
    double ShareAboveOne,
    double MeanIndex,
    double[] Peaks,
    double HotSpotM,
    double DamagePerWheel,
    int Climbs,
    int ContactsComputed,
    int ContactsUnchecked
)
{
    public const double PeakStepM = 5;

    /// <summary>A Wöhler curve describes no shorter lives than this.</summary>
    public const double FewestCycles = 1e4;

    private const double DaysPerYear = 365.25,
        WheelsPerYear = 1e7;

    /// <summary>Cut at whole multiples of the length. A sliver at either end joins its neighbour.</summary>
    public static (int Stretch, int First, int End)[] Plan(RunContext run)
    {
        double lengthM = run.Settings<RailFatigueSettings>().SegmentLengthM;
        return
        [
            .. from each in run.Once(MeasuredTrack.From).Stretches.Index()
            let count = each.Item.Design.Length
            let inner = Enumerable
                .Range(1, (int)(count * Stretch.StepM / lengthM) + 1)
                .Select(step =>
                    (int)
                        Math.Round(
                            ((Math.Floor(each.Item.FromM / lengthM) + step) * lengthM - each.Item.FromM) / Stretch.StepM
                        )
                )
            let cuts = inner.Where(cut => cut >= 40 && cut <= count - 40).Prepend(0).Append(count).ToArray()
            from piece in cuts.Zip(cuts.Skip(1))
            select (each.Index, piece.First, piece.Second),
        ];
    }

    /// <summary>The four wheels at each place, on the last of the asset's rail profiles.</summary>
    public static WheelPass[][] Passes(RunContext run, (int Stretch, int First, int End) piece)
    {
        (Wheelway wheelway, Stretch stretch) = (
            run.Once(Wheelway.For),
            run.Once(MeasuredTrack.From).Stretches[piece.Stretch]
        );
        Track track = stretch.Between(piece.First - Realisation.LeadIn, piece.End);
        return wheelway.Run(track, wheelway.Rails - 1, Realisation.LeadIn);
    }

    public static MeasuredSegment Of(RunContext run, IndexModel model, (int Stretch, int First, int End) piece)
    {
        (var settings, Wheelway wheelway) = (run.Settings<RailFatigueSettings>(), run.Once(Wheelway.For));
        (WheelPass[][] places, int profile) = (Passes(run, piece), wheelway.Rails - 1);
        IEnumerable<ContactState> contacts = places
            .SelectMany(place => place)
            .SelectMany(wheel => wheelway.Contacts(wheel, profile));
        Recheck recheck = model.Section.FollowsPatch ? Recheck.Of(contacts, model, wheelway, settings) : Recheck.None;
        double[] leading = new double[model.Section.Points.Length],
            trailing = new double[leading.Length],
            damages = new double[places.Length];
        double[] greatest = new double[4 * places.Length];
        for (int rail = 0; rail < 2 * places.Length; rail++)
        {
            (int place, int side) = Math.DivRem(rail, 2);
            double most = Math.Max(
                greatest[2 * rail] = model.Under(places[place][side], profile, leading, recheck.Computed),
                greatest[2 * rail + 1] = model.Under(places[place][2 + side], profile, trailing, recheck.Computed)
            );

            // One of the two wheels does at least this, even if its worst point lies between the section's depths.
            damages[place] = Math.Max(damages[place], Damage(most, settings) / 2);
            for (int point = 0; point < leading.Length; point++)
            {
                damages[place] =
                    Math.Max(leading[point], trailing[point]) > 0.7 * most
                        ? Math.Max(
                            damages[place],
                            (Damage(leading[point], settings) + Damage(trailing[point], settings)) / 2
                        )
                        : damages[place];
            }
        }

        Stretch stretch = run.Once(MeasuredTrack.From).Stretches[piece.Stretch];
        (double fromM, double stepM) = (stretch.FromM + piece.First * Stretch.StepM, Wheelway.Every * Stretch.StepM);
        return new MeasuredSegment(
            Math.Round(fromM, 2),
            Math.Round(stretch.FromM + piece.End * Stretch.StepM, 2),
            run.Once(MeasuredTrack.From).Dates[piece.Stretch],
            greatest.Average(index => index > 1 ? 1.0 : 0),
            greatest.Average(),
            [.. greatest.Chunk(4 * (int)(PeakStepM / stepM)).Select(near => Math.Round(near.Max(), 3))],
            Math.Round(fromM + stepM * TensorPrimitives.IndexOfMax<double>(damages), 2),
            damages.Max(),
            places
                .SelectMany(place => place)
                .Count(wheel => wheel.Force.StopN > 0 || wheel.Force.Tread.NormalN + wheel.Force.Flange.NormalN == 0),
            recheck.Computed.Count,
            recheck.Unchecked
        );
    }

    /// <summary>One cycle's, on a Wöhler curve that goes on below its knee with Haibach's flatter slope.</summary>
    public static double Damage(double index, RailFatigueSettings settings) =>
        Math.Pow(index, index >= 1 ? settings.WohlerExponent : 2 * settings.WohlerExponent - 1) / settings.KneeCycles;

    /// <summary>The last grinding or renewal that reached the hot spot.</summary>
    public DateOnly? Ground(IEnumerable<Maintenance> work) =>
        work.LastOrDefault(each => each.Covers(HotSpotM - 0.5, HotSpotM + 0.5))?.Date;

    /// <summary>The probability that a crack has started at the hot spot after so many more wheels.</summary>
    public Func<double, double> Cracked(double wheelsSoFar, RailFatigueSettings settings) =>
        wheels =>
            wheelsSoFar + wheels <= 0
                ? 0
                : Normal.CDF(
                    0,
                    settings.LifeScatter,
                    Math.Log((wheelsSoFar + wheels) * Math.Max(DamagePerWheel, 1e-300))
                );

    public static RemainingLife Life(Func<double, double> cracked, DateOnly? from, RailFatigueSettings settings) =>
        settings.WheelsPerDay is double rate
            ? RemainingLife
                .Of(days => cracked(days * rate), "days", Math.Round(settings.HorizonYears * DaysPerYear))
                .WithCalendar(1, from)
            : RemainingLife.Of(cracked, "wheels", settings.HorizonYears * WheelsPerYear);
}
