namespace RailFunctions.Core.Measurements.Cells;

/// <summary>A list that grows without copying, so that a column of millions of rows is never held three times.</summary>
internal sealed class ChunkedList<T>
{
    private const int ChunkLength = 1 << 13;
    private readonly List<T[]> chunks = [];
    private T[] last = [];

    public int Count { get; private set; }

    public void Add(T item)
    {
        int at = Count++ % ChunkLength;
        if (at == 0)
        {
            chunks.Add(last = new T[ChunkLength]);
        }

        last[at] = item;
    }

    /// <summary>Hands the items over, and lets go of its own copy.</summary>
    public T[] Drain()
    {
        var all = new T[Count];
        for (int chunk = 0; chunk < chunks.Count; chunk++)
        {
            int start = chunk * ChunkLength;
            Array.Copy(chunks[chunk], 0, all, start, Math.Min(ChunkLength, Count - start));
        }

        chunks.Clear();
        Count = 0;
        return all;
    }
}
