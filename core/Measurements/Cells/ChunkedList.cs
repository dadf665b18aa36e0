using System.Runtime.CompilerServices;

namespace RailFunctions.Core.Measurements.Cells;

/// <summary>
/// A list that grows without copying, so that a column of millions of rows is never held three times.
/// </summary>
internal sealed class ChunkedList<T>
{
    /// <summary>Chunks double up to this, which is large enough that the collector never moves them.</summary>
    private const int LongestChunk = 1 << 17;

    /// <summary>From here on the chunks go back to the system at once, or a whole table would be held twice.</summary>
    private const int Huge = 3_000_000;

    private readonly List<T[]> chunks = [];
    private T[] last = [];
    private int inLast;
    private int inEarlier;

    public int Count => inEarlier + inLast;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (inLast == last.Length)
        {
            Grow();
        }

        last[inLast++] = item;
    }

    public void Add(ReadOnlySpan<T> items)
    {
        while (!items.IsEmpty)
        {
            if (inLast == last.Length)
            {
                Grow();
            }

            int count = Math.Min(items.Length, last.Length - inLast);
            items[..count].CopyTo(last.AsSpan(inLast));
            inLast += count;
            items = items[count..];
        }
    }

    /// <summary>Hands the items over, and lets go of its own copy.</summary>
    public T[] Drain()
    {
        (T[] all, int start) = (GC.AllocateUninitializedArray<T>(Count), 0);
        foreach (T[] chunk in chunks)
        {
            Array.Copy(chunk, 0, all, start, Math.Min(chunk.Length, all.Length - start));
            start += chunk.Length;
        }

        chunks.Clear();
        (last, inLast, inEarlier) = ([], 0, 0);
        if (all.Length >= Huge)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return all;
    }

    private void Grow()
    {
        (inEarlier, inLast) = (Count, 0);
        chunks.Add(last = GC.AllocateUninitializedArray<T>(Math.Clamp(inEarlier, 256, LongestChunk)));
    }
}
