using System.Runtime.CompilerServices;
using System.Text.Json;
using Azure;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using RailFunctions.Core;

namespace RailFunctions.Functions.Storage;

/// <summary>
/// A table of records, each held as JSON beside its format version, and changed only by compare-and-swap.
/// </summary>
/// <param name="overflow">Takes the JSON that is too long for a table's string, under its hash.</param>
internal sealed class RecordTable<T>(TableClient table, BlobContainerClient overflow)
    where T : class
{
    private const int FormatVersion = 1;
    private const int LongestInline = 30_000;
    private const int MostAttempts = 100;

    public async Task<T?> FindAsync(Key key) => (await ReadAsync(key)).Record;

    /// <summary>One partition's records in the order of their keys, fetched a page at a time.</summary>
    public async IAsyncEnumerable<T> ListAsync(
        string partition,
        string after = "",
        string upTo = "~",
        int pageSize = 1000,
        [EnumeratorCancellation] CancellationToken cancellation = default
    )
    {
        string filter = TableClient.CreateQueryFilter(
            $"PartitionKey eq {partition} and RowKey gt {after} and RowKey le {upTo}"
        );
        await foreach (
            TableEntity entity in table.QueryAsync<TableEntity>(filter, Math.Min(pageSize, 1000), null, cancellation)
        )
        {
            yield return await FromEntityAsync(entity);
        }
    }

    /// <summary>The records of a range of partitions.</summary>
    public async Task<ILookup<string, T>> ByPartitionAsync(string after, string upTo) =>
        await table
            .QueryAsync<TableEntity>(
                TableClient.CreateQueryFilter($"PartitionKey gt {after} and PartitionKey le {upTo}")
            )
            .ToLookupAsync(
                (entity, _) => ValueTask.FromResult(entity.PartitionKey),
                async (entity, _) => await FromEntityAsync(entity)
            );

    public Task DeleteAsync(Key key) => table.DeleteEntityAsync(key.Partition, key.Row);

    /// <summary>Leaves a record that has changed since it was tested.</summary>
    public async Task DeleteIfAsync(Key key, Func<T, bool> test)
    {
        try
        {
            if (await ReadAsync(key) is (T record, ETag version) && test(record))
            {
                await table.DeleteEntityAsync(key.Partition, key.Row, version);
            }
        }
        catch (RequestFailedException changed) when (changed.Status == 412)
        {
            // Someone else has a use for it.
        }
    }

    public async Task PutAsync(Key key, T record) =>
        await table.UpsertEntityAsync(await ToEntityAsync(key, record), TableUpdateMode.Replace);

    /// <inheritdoc cref="UpdateAsync(Key, Func{T, Task{T}})"/>
    public Task<T?> UpdateAsync(Key key, Func<T?, T?> change) =>
        UpdateAsync(key, record => Task.FromResult(change(record)));

    /// <summary>Reads, changes and writes, and starts over if anyone else wrote in between.</summary>
    /// <param name="change">Gets null if there is no record yet, and returns null to leave things as they are.</param>
    /// <returns>The record as it now stands.</returns>
    public async Task<T?> UpdateAsync(Key key, Func<T?, Task<T?>> change)
    {
        for (int attempt = 1; ; attempt++)
        {
            (T? current, ETag version) = await ReadAsync(key);
            if (await change(current) is not T changed)
            {
                return current;
            }

            try
            {
                TableEntity entity = await ToEntityAsync(key, changed);
                await (
                    current is null
                        ? table.AddEntityAsync(entity)
                        : table.UpdateEntityAsync(entity, version, TableUpdateMode.Replace)
                );
                return changed;
            }
            catch (RequestFailedException lost) when (lost.Status is 409 or 412 && attempt < MostAttempts)
            {
                await Task.Delay(Random.Shared.Next(10 * attempt));
            }
        }
    }

    private async Task<(T? Record, ETag Version)> ReadAsync(Key key) =>
        await table.GetEntityIfExistsAsync<TableEntity>(key.Partition, key.Row)
            is { HasValue: true, Value: TableEntity entity }
            ? (await FromEntityAsync(entity), entity.ETag)
            : (null, default);

    private async Task<TableEntity> ToEntityAsync(Key key, T record)
    {
        string json = JsonSerializer.Serialize(record, Json.Public);
        var entity = new TableEntity(key.Partition, key.Row) { ["FormatVersion"] = FormatVersion };
        if (json.Length <= LongestInline)
        {
            entity["Json"] = json;
        }
        else
        {
            string name = $"{table.Name}/{Key.Hash(json)}.json";
            await overflow.GetBlobClient(name).UploadAsync(BinaryData.FromString(json), overwrite: true);
            entity["JsonBlob"] = name;
        }

        return entity;
    }

    private async Task<T> FromEntityAsync(TableEntity entity)
    {
        if (entity.GetInt32("FormatVersion") > FormatVersion)
        {
            throw new NotSupportedException($"A record in the table {table.Name} was written by a newer release.");
        }

        string json = entity.GetString("Json")
            ?? (
                await overflow.GetBlobClient(entity.GetString("JsonBlob")).DownloadContentAsync()
            ).Value.Content.ToString();
        return JsonSerializer.Deserialize<T>(json, Json.Public)!;
    }
}
