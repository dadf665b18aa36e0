using System.Numerics;
using System.Runtime.CompilerServices;
using RailFunctions.Core.Settlement.Laws;
using RailFunctions.Core.Statistics.Filtering;
using Lanes = System.Numerics.Vector<double>;

namespace RailFunctions.Core.Settlement.Forecasting;

/// <summary>
/// The paper's equations 6 and 7 for any growth law. Given the parameters and the noise levels, the level is linear
/// and Gaussian, so each particle carries its mean and variance and updates them as a Kalman filter does.
/// </summary>
internal sealed class DegradationModel : IStateSpaceModel
{
    // The first slots of the state. A pace for each period follows them, and then the law's own.
    public const int Level = 0,
        Variance = 1,
        MeasurementNoise = 2,
        ProcessNoise = 3,
        RateNoise = 4,
        Surprise = 5;
    private const int Paces = 6;

    /// <summary>Track degrades about this much faster or slower, as a logarithm, after each tamping.</summary>
    private const double PaceDeviation = 0.3;

    /// <summary>Of surprises, the share that are a true jump in level and not a bad measurement.</summary>
    private const double JumpShare = 0.1;

    private const double LongestLeg = 0.75;

    private readonly GrowthLaw law;
    private readonly Observation[] points;
    private readonly Leg[][] approaches;
    private readonly Prior[] priors;
    private readonly int laterPeriods;

    /// <summary>Repeated readings show an instrument's rounding, and not that it is perfect.</summary>
    private readonly double leastNoise;

    public DegradationModel(GrowthLaw law, History history)
    {
        (this.law, points) = (law, history.Points);
        laterPeriods = history.Last.Period + (history.TampedAt is null ? 0 : 1);
        leastNoise = Math.Max(history.Resolution / Math.Sqrt(12), law.Noise.Measurement.Centre / 100);
        priors =
        [
            law.Noise.Measurement,
            law.Noise.Process,
            law.Noise.Rate,
            .. Enumerable.Repeat(Prior.LogNormal(1, PaceDeviation), laterPeriods),
            .. law.Parameters.Select(parameter => parameter.Prior),
        ];
        approaches =
        [
            .. points.Select((point, index) => Legs(StartsPeriod(index) ? 0 : points[index - 1].Age, point.Age)),
        ];
    }

    /// <summary>The prior probability that a measurement is an outlier or a jump.</summary>
    public double SurpriseChance { get; init; } = 0.02;

    public int ParameterCount => priors.Length;

    public int StateSize => LawSlots + law.Parameters.Count + law.Memory;

    public int LawSlots => Paces + laterPeriods;

    public void Start(ReadOnlySpan<Lanes> parameters, Span<Lanes> state)
    {
        for (int index = 0; index < priors.Length; index++)
        {
            state[index < 3 ? MeasurementNoise + index : Paces + index - 3] = priors[index].At(parameters[index]);
        }

        state[MeasurementNoise] = Vector.Hypot(state[MeasurementNoise], new Lanes(leastNoise));
    }

    public Lanes Step(Span<Lanes> state, int measurement)
    {
        Observation point = points[measurement];
        if (StartsPeriod(measurement))
        {
            Restart(state, approaches[measurement], point.Value);
            return Lanes.Zero;
        }

        foreach (Leg leg in approaches[measurement])
        {
            (Lanes growth, Lanes variance) = Advance(state, leg, point.Period);
            state[Level] += growth;
            state[Variance] += variance;
        }

        return TakeIn(state, point.Value);
    }

    /// <summary>Begins a period at a measured level, about which nothing else is known.</summary>
    /// <param name="approach">From the tamping to that measurement.</param>
    public void Restart(Span<Lanes> state, Leg[] approach, double level)
    {
        state[^law.Memory..].Clear();
        foreach (Leg leg in approach)
        {
            leg.Increment(state[LawSlots..]);
        }

        (state[Level], state[Variance], state[Surprise]) = (
            new Lanes(level),
            state[MeasurementNoise] * state[MeasurementNoise],
            Lanes.Zero
        );
    }

    /// <summary>The growth over a leg, and the variance that the process adds to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Lanes Growth, Lanes Variance) Advance(Span<Lanes> state, Leg leg, int period)
    {
        Lanes growth = leg.Increment(state[LawSlots..]) * (period == 0 ? Lanes.One : state[Paces + period - 1]);
        Lanes wander = state[RateNoise] * growth;
        return (growth, state[ProcessNoise] * state[ProcessNoise] * leg.Clock + wander * wander * (1 / leg.Clock));
    }

    /// <summary>A stretch of age in legs short enough for the rate to be about even in each.</summary>
    public Leg[] Legs(double fromAge, double toAge)
    {
        double from = law.Clock(fromAge),
            span = law.Clock(toAge) - from;
        int count = span > 1e-12 ? (int)Math.Min(Math.Ceiling(span / LongestLeg), 100) : 0;
        double[] ages =
        [
            fromAge,
            .. Enumerable.Range(1, count).Select(leg => leg == count ? toAge : law.Age(from + span * leg / count)),
        ];
        return [.. ages.Zip(ages.Skip(1), (start, end) => new Leg(law.Between(start, end), span / count, start, end))];
    }

    private bool StartsPeriod(int index) => index == 0 || points[index - 1].Period != points[index].Period;

    /// <summary>
    /// Equation 7b with a Cauchy tail. The level's distributions under "ordinary", "outlier" and "jump" are merged into
    /// one normal, so after a surprise the variance is wide, and the next measurement settles which it was.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes TakeIn(Span<Lanes> state, double value)
    {
        Lanes noise = state[MeasurementNoise] * state[MeasurementNoise],
            precision = Lanes.One / (state[Variance] + noise);
        Lanes miss = new Lanes(value) - state[Level],
            squared = miss * miss * precision;
        Lanes ordinary =
            (1 - SurpriseChance) / Math.Sqrt(Math.Tau) * Vector.Exp(-Vector.MinNative(squared * 0.5, new Lanes(600)));
        Lanes surprising = new Lanes(SurpriseChance * 5 / Math.PI) / (new Lanes(25) + squared);
        Lanes surprise = surprising / (ordinary + surprising),
            usual = Lanes.One - surprise,
            jump = JumpShare * surprise;

        Lanes gain = state[Variance] * precision,
            shift = usual * gain + jump;
        state[Level] += shift * miss;
        state[Variance] =
            usual * gain * noise
            + (surprise - jump) * state[Variance]
            + jump * noise
            + Vector.MaxNative(usual * gain * gain + jump - shift * shift, Lanes.Zero) * miss * miss;
        state[Surprise] = surprise;
        return Vector.Log((ordinary + surprising) * Vector.SquareRoot(precision));
    }
}

/// <param name="Clock">Its length on the law's clock.</param>
internal sealed record Leg(Increment Increment, double Clock, double FromAge, double ToAge);
