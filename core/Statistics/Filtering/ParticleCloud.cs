using System.Numerics;
using System.Runtime.InteropServices;

namespace RailFunctions.Core.Statistics.Filtering;

/// <summary>Particles in blocks of one vector's width, each with the same slots.</summary>
internal sealed class ParticleCloud
{
    /// <summary>The widest vector there is, so that a count means the same on every machine.</summary>
    private const int CountStep = 8;

    private readonly Vector<double>[] vectors;

    /// <param name="count">Rounded up to a multiple of 8.</param>
    public ParticleCloud(int count, int slots)
    {
        (Count, Slots) = ((count + CountStep - 1) / CountStep * CountStep, slots);
        vectors = new Vector<double>[BlockCount * slots];
    }

    public static int Lanes => Vector<double>.Count;

    public int Count { get; }

    public int Slots { get; }

    public int BlockCount => Count / Lanes;

    public ref double this[int particle, int slot] => ref Values(particle, slot)[0];

    /// <summary>Takes back what <see cref="ToBytes"/> gave, on a machine of any vector width.</summary>
    public static ParticleCloud FromBytes(byte[] bytes, int slots)
    {
        ReadOnlySpan<double> values = MemoryMarshal.Cast<byte, double>(bytes);
        var cloud = new ParticleCloud(values.Length / slots, slots);
        for (int at = 0; at < values.Length; at++)
        {
            cloud[at % cloud.Count, at / cloud.Count] = values[at];
        }

        return cloud;
    }

    public Span<Vector<double>> Block(int block) => vectors.AsSpan(block * Slots, Slots);

    /// <summary>As many blocks as go together, from one on.</summary>
    public Blocks From(int block, int most = Blocks.Most)
    {
        int count = Math.Min(most, BlockCount - block);
        return new Blocks(vectors.AsSpan(block * Slots, count * Slots), count, Slots);
    }

    public double[] Slot(int slot)
    {
        double[] values = new double[Count];
        for (int block = 0; block < BlockCount; block++)
        {
            Block(block)[slot].CopyTo(values, block * Lanes);
        }

        return values;
    }

    /// <summary>A new cloud of the given particles, with only some of their slots.</summary>
    /// <param name="particles">A multiple of 8 of them.</param>
    public ParticleCloud Select(int[] particles, Range slots)
    {
        (int first, int length) = slots.GetOffsetAndLength(Slots);
        var chosen = new ParticleCloud(particles.Length, length);
        for (int particle = 0; particle < particles.Length; particle++)
        {
            ReadOnlySpan<double> from = Values(particles[particle], first);
            Span<double> to = chosen.Values(particle, 0);
            for (int at = 0; at < length * Lanes; at += Lanes)
            {
                to[at] = from[at];
            }
        }

        return chosen;
    }

    public ParticleCloud Copy()
    {
        var copy = new ParticleCloud(Count, Slots);
        vectors.CopyTo(copy.vectors, 0);
        return copy;
    }

    public byte[] ToBytes() =>
        MemoryMarshal.AsBytes<double>([.. Enumerable.Range(0, Slots).SelectMany(Slot)]).ToArray();

    /// <summary>From one value on. The particle's next slot is a vector's width further.</summary>
    private Span<double> Values(int particle, int slot) =>
        MemoryMarshal.Cast<Vector<double>, double>(vectors.AsSpan())[
            ((particle / Lanes * Slots + slot) * Lanes + particle % Lanes)..
        ];
}
