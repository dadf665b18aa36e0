using System.Numerics;
using System.Runtime.CompilerServices;

namespace RailFunctions.Core.Statistics.Filtering;

/// <summary>
/// A few neighbouring blocks of a <see cref="ParticleCloud"/>, seen from one slot on. One block's step is a long chain
/// in which each operation waits for the last, so a model takes each link for all these blocks before the next.
/// </summary>
/// <param name="slots">Of a whole block.</param>
internal readonly ref struct Blocks(Span<Vector<double>> vectors, int count, int slots)
{
    public const int Most = 8;

    private readonly Span<Vector<double>> vectors = vectors;

    public int Count { get; } = count;

    /// <summary>A block's slots, up to the last one.</summary>
    public Span<Vector<double>> this[int block]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => vectors.Slice(block * slots, vectors.Length - (Count - 1) * slots);
    }

    public ref Vector<double> this[int block, int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref vectors[block * slots + slot];
    }

    public Blocks From(int slot) => new(vectors[slot..], Count, slots);
}

/// <summary>A vector for each of some <see cref="Blocks"/>.</summary>
[InlineArray(Blocks.Most)]
internal struct EachBlock
{
    private Vector<double> first;
}
