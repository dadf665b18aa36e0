using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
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
        (double[] Mean, double[,] Root, double[,] Inverse) normal = FitNormal(cloud);
        var proposals = new ParticleCloud(Blocks.Most * Lanes.Count, layout.Size);
        Span<Lanes> ratios = stackalloc Lanes[Blocks.Most],
            chances = stackalloc Lanes[Blocks.Most],
            noise = stackalloc Lanes[Blocks.Most * size];
        double moves = 0;
        for (int sweep = 0; sweep < MostSweeps && moves < MovesWanted; sweep++)
        {
            double accepted = 0;
            for (int first = 0; first < cloud.BlockCount; first += Blocks.Most)
            {
                int count = Math.Min(Blocks.Most, cloud.BlockCount - first);
                random.FillNormal(noise);
                random.FillUniform(MemoryMarshal.Cast<Lanes, double>(chances));
                for (int block = 0; block < count; block++)
                {
                    ratios[block] = Propose(
                        cloud.Block(first + block)[layout.Parameters],
                        proposals.Block(block)[layout.Parameters],
                        noise.Slice(block * size, size),
                        normal
                    );
                }

                Replay(proposals.From(0, count), measurements);
                for (int block = 0; block < count; block++)
                {
                    accepted += Accept(
                        cloud.Block(first + block),
                        proposals.Block(block),
                        ratios[block] - Vector.Log(chances[block]),
                        taken
                    );
                }
            }

            moves += accepted / cloud.Count;
            stepLength = Math.Clamp(stepLength * Math.Exp(2 * (accepted / cloud.Count - 0.3)), 0.02, 1);
        }
    }

    /// <param name="white">Standard normals, which are used up.</param>
    /// <returns>The log ratio of prior over proposal.</returns>
    private Lanes Propose(
        Span<Lanes> now,
        Span<Lanes> next,
        Span<Lanes> white,
        (double[] Mean, double[,] Root, double[,] Inverse) normal
    )
    {
        (Lanes ratio, double keep) = (Lanes.Zero, Math.Sqrt(1 - stepLength * stepLength));
        for (int row = 0; row < size; row++)
        {
            Lanes before = Lanes.Zero,
                after = new(normal.Mean[row]);
            for (int column = 0; column <= row; column++)
            {
                before += normal.Inverse[row, column] * (now[column] - new Lanes(normal.Mean[column]));
            }

            white[row] = keep * before + stepLength * white[row];
            for (int column = 0; column <= row; column++)
            {
                after += normal.Root[row, column] * white[column];
            }

            next[row] = after;
            ratio += now[row] * now[row] - after * after + white[row] * white[row] - before * before;
        }

        return 0.5 * ratio;
    }

    private void Replay(Blocks proposals, int measurements)
    {
        for (int block = 0; block < proposals.Count; block++)
        {
            Span<Lanes> particle = proposals[block];
            model.Start(particle[layout.Parameters], particle[layout.State]);
            (particle[ParticleLayout.Earlier], particle[ParticleLayout.Latest]) = (Lanes.Zero, Lanes.Zero);
        }

        for (int measurement = 0; measurement < measurements; measurement++)
        {
            layout.Step(proposals, measurement);
        }
    }

    /// <param name="ratio">Less the logarithm of a uniform draw.</param>
    /// <returns>How many lanes took their proposal.</returns>
    private static long Accept(Span<Lanes> particle, Span<Lanes> proposal, Lanes ratio, double taken)
    {
        Lanes gain =
            ratio
            + proposal[ParticleLayout.Earlier]
            - particle[ParticleLayout.Earlier]
            + taken * (proposal[ParticleLayout.Latest] - particle[ParticleLayout.Latest]);
        Vector<long> accept = Vector.GreaterThan(gain, Lanes.Zero);
        for (int slot = 0; slot < particle.Length; slot++)
        {
            particle[slot] = Vector.ConditionalSelect(accept, proposal[slot], particle[slot]);
        }

        return -Vector.Sum(accept);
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

        var root = MathNet
            .Numerics.LinearAlgebra.Matrix<double>.Build.Dense(size, size, (i, j) =>
                TensorPrimitives.Dot<double>(values[i], values[j]) / cloud.Count + (i == j ? 1e-12 : 0)
            )
            .Cholesky()
            .Factor;
        return (mean, root.ToArray(), root.Inverse().ToArray());
    }
}
