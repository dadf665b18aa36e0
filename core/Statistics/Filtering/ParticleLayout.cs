using System.Numerics;

namespace RailFunctions.Core.Statistics.Filtering;

/// <summary>Where a particle keeps what: two log likelihoods, then the parameters, then the model's state.</summary>
internal readonly struct ParticleLayout(IStateSpaceModel model)
{
    /// <summary>Of all measurements but the latest.</summary>
    public const int Earlier = 0;

    public const int Latest = 1;

    /// <summary>Stands in for −∞ and NaN, which would spoil every sum that they entered.</summary>
    public const double Impossible = -1e12;

    public Range Parameters { get; } = 2..(2 + model.ParameterCount);

    public Range State => Parameters.End..Size;

    public int Size { get; } = 2 + model.ParameterCount + model.StateSize;

    /// <summary>Takes whole particles through a measurement, whose log likelihood becomes the latest.</summary>
    public void Step(Blocks particles, int measurement)
    {
        EachBlock latest = default;
        model.Step(particles.From(Parameters.End.Value), measurement, latest);
        for (int block = 0; block < particles.Count; block++)
        {
            particles[block, Earlier] += particles[block, Latest];
            particles[block, Latest] = Finite(latest[block]);
        }
    }

    private static Vector<double> Finite(Vector<double> logLikelihood) =>
        Vector.ConditionalSelect(
            Vector.LessThan(Vector.Abs(logLikelihood), new Vector<double>(-Impossible)),
            logLikelihood,
            new Vector<double>(Impossible)
        );
}
