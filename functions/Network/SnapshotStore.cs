using System.Text.Json;
using Azure.Storage.Blobs;
using RailFunctions.Core;
using RailFunctions.Core.Planning;
using RailFunctions.Functions.Storage;

namespace RailFunctions.Functions.Network;

/// <summary>Each month's ranking, in pages, so that no reader need hold the whole network.</summary>
internal sealed class SnapshotStore(Store store)
{
    private const int InPage = 100,
        FormatVersion = 1;

    /// <param name="before">A month, to get the last snapshot of an earlier one.</param>
    public async Task<Snapshot?> LatestAsync(string? before = null) =>
        await store
            .Reassessments.ListAsync(ReassessmentRecord.Partition)
            .Where(record => before is null || string.CompareOrdinal(record.Id, before) < 0)
            .Select(record => record.Snapshot)
            .LastOrDefaultAsync(snapshot => snapshot is not null);

    public Task WriteAsync(string id, int attempt, IEnumerable<RankedAsset> ranking) =>
        Parallel.ForEachAsync(ranking.Chunk(InPage).Index(), async (page, cancellation) =>
            await Blob(id, attempt, page.Index)
                .UploadAsync(
                    BinaryData.FromObjectAsJson(new Page(FormatVersion, page.Item), Json.Public),
                    overwrite: true,
                    cancellation
                )
        );

    public async IAsyncEnumerable<RankedAsset> ReadAsync(Snapshot? snapshot, int offset = 0)
    {
        for (int at = offset; at < snapshot?.Counts.Assets; at += InPage - at % InPage)
        {
            Page page = JsonSerializer.Deserialize<Page>(
                (await Blob(snapshot.Id, snapshot.Attempt, at / InPage).DownloadContentAsync()).Value.Content,
                Json.Public
            )!;
            foreach (
                RankedAsset asset in page.FormatVersion <= FormatVersion
                    ? page.Assets.Skip(at % InPage)
                    : throw new NotSupportedException("The snapshot was written by a newer release.")
            )
            {
                yield return asset;
            }
        }
    }

    private BlobClient Blob(string id, int attempt, int page) =>
        store.Snapshots.GetBlobClient($"{id}/{attempt}/{page:D5}.json");

    private sealed record Page(int FormatVersion, RankedAsset[] Assets);
}
