using System.Collections.Immutable;
using RailFunctions.Core.Analyses;

namespace RailFunctions.Functions.Storage;

/// <summary>An asset, and where each of its analyses stands. The serialised shapes in this file are stored.</summary>
internal sealed record AssetRecord(string Name)
{
    /// <summary>All assets share one partition, so that they can be listed in order.</summary>
    public const string Partition = "asset";

    /// <summary>By the analysis's name, for those that the asset's files can run.</summary>
    public ImmutableDictionary<string, Standing> Analyses { get; init; } = ImmutableDictionary<string, Standing>.Empty;

    public static Key KeyOf(string asset) => new(Partition, Key.For(asset));
}

/// <param name="LatestRun">The run for the files and settings as they are now. Only it may become current.</param>
/// <param name="Current">The last latest run that completed.</param>
internal sealed record Standing(string LatestRun, ResultBrief? Current);

/// <summary>Enough of a result to list it without opening it.</summary>
internal sealed record ResultBrief(string Run, DateTimeOffset CompletedAt, string Summary, LifeBrief? RemainingLife);
