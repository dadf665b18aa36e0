using System.Text.Json;
using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.Analyses;

/// <summary>
/// A stage as its driver sees it: a number of independent items, run in batches and then combined. Outputs cross as
/// JSON on every driver, and each item has its own random stream, so no batching or retry can change a number.
/// </summary>
internal abstract class Stage(string name)
{
    /// <summary>Keeps an orchestration's history short however many items there are.</summary>
    private const int MostBatches = 64;

    /// <summary>Shown as progress, and part of the key of each random stream.</summary>
    public string Name { get; } = name;

    /// <summary>Enough items to be worth an activity's overhead of some tens of milliseconds.</summary>
    public int ItemsPerBatch { get; init; } = 1;

    public IReadOnlyList<Batch> Plan(RunContext run)
    {
        int count = CountItems(run);
        int size = Math.Max(ItemsPerBatch, (count + MostBatches - 1) / MostBatches);
        return [.. Enumerable.Range(0, count).Chunk(size).Select(items => new Batch(items[0], items.Length))];
    }

    public abstract byte[] Run(RunContext run, Batch batch, CancellationToken cancellation);

    /// <param name="batches">What <see cref="Run"/> returned, in the order of the items.</param>
    public abstract byte[] Combine(RunContext run, IEnumerable<byte[]> batches);

    protected abstract int CountItems(RunContext run);
}

/// <summary>A range of a stage's items.</summary>
internal readonly record struct Batch(int First, int Count);

/// <summary>A stage as later stages see it: by its result.</summary>
internal abstract class Stage<TResult>(string name) : Stage(name);

/// <param name="plan">Lists the items. Every worker calls it for itself, so it must be quick and deterministic.</param>
internal sealed class Stage<TItem, TOutput, TResult>(
    string name,
    Func<RunContext, IReadOnlyList<TItem>> plan,
    Func<RunContext, TItem, RandomStream, TOutput> runItem,
    Func<RunContext, IReadOnlyList<TOutput>, TResult> combine
) : Stage<TResult>(name)
{
    public override byte[] Run(RunContext run, Batch batch, CancellationToken cancellation)
    {
        IReadOnlyList<TItem> items = run.Once(plan);
        var outputs = new TOutput[batch.Count];
        for (int index = 0; index < outputs.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            int item = batch.First + index;
            outputs[index] = runItem(run, items[item], run.Random(Name, item));
        }

        return JsonSerializer.SerializeToUtf8Bytes(outputs, Json.BetweenStages);
    }

    public override byte[] Combine(RunContext run, IEnumerable<byte[]> batches)
    {
        TOutput[] outputs =
        [
            .. batches.SelectMany(json => JsonSerializer.Deserialize<TOutput[]>(json, Json.BetweenStages)!),
        ];
        return JsonSerializer.SerializeToUtf8Bytes(combine(run, outputs), Json.BetweenStages);
    }

    protected override int CountItems(RunContext run) => run.Once(plan).Count;
}
