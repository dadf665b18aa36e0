using System.Numerics;

namespace RailFunctions.Core.Statistics.Filtering;

/// <summary>
/// A model whose state, given its parameters, follows from the measurements in closed form, as in a Kalman filter.
/// Each vector holds one particle in each lane.
/// </summary>
internal interface IStateSpaceModel
{
    int ParameterCount { get; }

    int StateSize { get; }

    /// <param name="parameters">Independent and standard normal under the prior.</param>
    void Start(ReadOnlySpan<Vector<double>> parameters, Span<Vector<double>> state);

    /// <summary>Moves the state on to a measurement and takes that in.</summary>
    /// <param name="logLikelihoods">Gets each block's, of the measurement given those before it.</param>
    void Step(Blocks states, int measurement, Span<Vector<double>> logLikelihoods);
}
