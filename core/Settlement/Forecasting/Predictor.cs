using System.Numerics;
using RailFunctions.Core.Statistics;
using RailFunctions.Core.Statistics.Filtering;
using Lanes = System.Numerics.Vector<double>;

namespace RailFunctions.Core.Settlement.Forecasting;

/// <summary>Carries filtered particles into the future: the paper's equations 10 to 12.</summary>
/// <param name="from">The measurement at which <paramref name="cloud"/> stands.</param>
internal sealed class Predictor(DegradationModel model, ParticleCloud cloud, Observation from)
{
    private const int LifeSteps = 60;

    /// <summary>The age that a life counts from.</summary>
    public double NowAge { get; private init; } = from.Age;

    /// <summary>
    /// From the end of a history. After a tamping, the new period is taken to begin as the last one did.
    /// </summary>
    public static Predictor After(History history, DegradationModel model, ParticleCloud cloud)
    {
        if (history.TampedAt is null)
        {
            return new Predictor(model, cloud, history.Last);
        }

        Observation first = history.Points.First(point => point.Period == history.Last.Period);
        Leg[] approach = model.Legs(0, first.Age);
        for (int block = 0; block < cloud.Blocks; block++)
        {
            model.Restart(cloud.Block(block), approach, first.Value);
        }

        return new Predictor(model, cloud, first with { Period = first.Period + 1 }) { NowAge = 0 };
    }

    /// <summary>For each of the rising ages, draws of what a measurement would show, outliers aside.</summary>
    public double[][] Measurements(IReadOnlyList<double> ages, RandomStream random)
    {
        Leg[][] legs =
        [
            .. ages.Select((age, index) => model.Legs(Math.Max(from.Age, index == 0 ? 0 : ages[index - 1]), age)),
        ];
        double[][] draws = [.. ages.Select(_ => new double[cloud.Count])];
        Span<Lanes> state = new Lanes[cloud.Slots],
            normals = new Lanes[ages.Count];
        for (int block = 0; block < cloud.Blocks; block++)
        {
            cloud.Block(block).CopyTo(state);
            random.FillNormal(normals);
            Lanes level = state[DegradationModel.Level],
                noise = state[DegradationModel.MeasurementNoise];
            Lanes variance = state[DegradationModel.Variance] + noise * noise;
            for (int index = 0; index < legs.Length; index++)
            {
                foreach (Leg leg in legs[index])
                {
                    (Lanes growth, Lanes added) = model.Advance(state, leg, from.Period);
                    (level, variance) = (level + growth, variance + added);
                }

                (level + Vector.SquareRoot(variance) * normals[index]).CopyTo(draws[index], block * Lanes.Count);
            }
        }

        return draws;
    }

    /// <summary>
    /// For each particle, the time until its true level first reaches the limit; infinity past the horizon.
    /// </summary>
    public double[] Lives(double limit, double horizon, RandomStream random)
    {
        double[] ages =
        [
            from.Age,
            .. Grid.Logarithmic(Math.Min(horizon, from.Age + horizon / 100) / 300, horizon, LifeSteps)
                .Select(ahead => from.Age + ahead),
        ];
        Leg[] legs = [.. ages.Zip(ages.Skip(1), model.Legs).SelectMany(each => each)];
        double[] lives = new double[cloud.Count];
        Lanes bound = new(limit),
            never = new(double.PositiveInfinity);
        Span<Lanes> state = new Lanes[cloud.Slots],
            normals = new Lanes[legs.Length + 1];
        for (int block = 0; block < cloud.Blocks; block++)
        {
            cloud.Block(block).CopyTo(state);
            random.FillNormal(normals);
            Lanes level =
                state[DegradationModel.Level] + Vector.SquareRoot(state[DegradationModel.Variance]) * normals[^1];
            Lanes end = Vector.ConditionalSelect(Vector.GreaterThanOrEqual(level, bound), new Lanes(NowAge), never);
            for (int index = 0; index < legs.Length && Vector.EqualsAny(end, never); index++)
            {
                Leg leg = legs[index];
                (Lanes growth, Lanes variance) = model.Advance(state, leg, from.Period);
                Lanes next = level + growth + Vector.SquareRoot(variance) * normals[index];
                Lanes crossing = new Lanes(leg.FromAge) + (bound - level) / (next - level) * (leg.ToAge - leg.FromAge);
                end = Vector.ConditionalSelect(
                    Vector.GreaterThanOrEqual(next, bound) & Vector.Equals(end, never),
                    crossing,
                    end
                );
                level = next;
            }

            (end - new Lanes(NowAge)).CopyTo(lives, block * Lanes.Count);
        }

        return lives;
    }
}
