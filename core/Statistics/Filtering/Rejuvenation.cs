using System.Numerics;
using System.Numerics.Tensors;
using Lanes = System.Numerics.Vector<double>;

namespace RailFunctions.Core.Statistics.Filtering;

/// <summary>
/// Gives resampled particles fresh parameters by Metropolis-Hastings moves. Unlike adding jitter, these leave the
/// posterior and the evidence as they are. A proposal is a Crank-Nicolson step about the normal distribution that fits
/// the cloud, and its length adapts to how many are accepted.
/// </summary>
internal sealed class Rejuvenation(IStateSpaceModel model, RandomStream random)
{
    private const int MostSweeps = 8;

    /// <summary>Sweeps stop once a particle has moved this many times on average.</summary>
    private const double MovesWanted = 1.2;

    private readonly ParticleLayout layout = new(model);
    private readonly int size = model.ParameterCount;

    /// <summary>1 draws independently of the present parameters, and less stays nearer to them.</summary>
    private double stepLength = 0.8;

    /// <param name="taken">The power to which the latest measurement's likelihood has been taken in.</param>
    public void Move(ParticleCloud cloud, int measurements, double taken)
    {
        (double[] mean, double[,] root, double[,] inverse) = FitNormal(cloud);
        Span<Lanes> proposal = new Lanes[layout.Size], white = new Lanes[size], noise = new Lanes[size];
        double moves = 0;
        for (int sweep = 0; sweep < MostSweeps && moves < MovesWanted; sweep++)
        {
            double keep = Math.Sqrt(1 - stepLength * stepLength), accepted = 0;
            for (int block = 0; block < cloud.Blocks; block++)
            {
                Span<Lanes> particle = cloud.Block(block), now = particle[layout.Parameters], next = proposal[layout.Parameters];
                random.FillNormal(noise);

                // Twice the log ratio of prior over proposal, built up a parameter at a time.
                Lanes ratio = Lanes.Zero;
                for (int row = 0; row < size; row++)
                {
                    Lanes before = Lanes.Zero;
                    for (int column = 0; column <= row; column++)
                    {
                        before += inverse[row, column] * (now[column] - new Lanes(mean[column]));
                    }

                    white[row] = keep * before + stepLength * noise[row];
                    next[row] = new Lanes(mean[row]);
                    for (int column = 0; column <= row; column++)
                    {
                        next[row] += root[row, column] * white[column];
                    }

                    ratio += now[row] * now[row] - next[row] * next[row] + white[row] * white[row] - before * before;
                }

                Replay(proposal, measurements);
                Lanes gain = ratio / 2 + proposal[ParticleLayout.Earlier] - particle[ParticleLayout.Earlier] +
                    taken * (proposal[ParticleLayout.Latest] - particle[ParticleLayout.Latest]);
                Vector<long> accept = Vector.LessThan(Vector.Log(random.Uniforms()), gain);
                accepted -= Vector.Sum(accept);
                for (int slot = 0; slot < particle.Length; slot++)
                {
                    particle[slot] = Vector.ConditionalSelect(accept, proposal[slot], particle[slot]);
                }
            }

            moves += accepted / cloud.Count;
            stepLength = Math.Clamp(stepLength * Math.Exp(2 * (accepted / cloud.Count - 0.3)), 0.02, 1);
        }
    }

    private void Replay(Span<Lanes> particle, int measurements)
    {
        Span<Lanes> state = particle[layout.State];
        model.Start(particle[layout.Parameters], state);
        Lanes earlier = Lanes.Zero;
        for (int measurement = 0; measurement < measurements - 1; measurement++)
        {
            earlier += model.Step(state, measurement);
        }

        particle[ParticleLayout.Earlier] = ParticleLayout.Finite(earlier);
        particle[ParticleLayout.Latest] = ParticleLayout.Finite(model.Step(state, measurements - 1));
    }

    /// <summary>The parameters' mean, the Cholesky root of their covariance, and its inverse.</summary>
    private (double[] Mean, double[,] Root, double[,] Inverse) FitNormal(ParticleCloud cloud)
    {
        double[][] values = [.. Enumerable.Range(layout.Parameters.Start.Value, size).Select(cloud.Slot)];
        double[] mean = [.. values.Select(each => TensorPrimitives.Sum<double>(each) / cloud.Count)];
        for (int index = 0; index < size; index++)
        {
            TensorPrimitives.Subtract<double>(values[index], mean[index], values[index]);
        }

        var root = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build
            .Dense(size, size, (i, j) => TensorPrimitives.Dot<double>(values[i], values[j]) / cloud.Count + (i == j ? 1e-12 : 0))
            .Cholesky().Factor;
        return (mean, root.ToArray(), root.Inverse().ToArray());
    }
}
