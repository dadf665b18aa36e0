using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;
using Microsoft.Extensions.Hosting;

namespace RailFunctions.Functions.Storage;

/// <summary>Every container, queue and table of the app, created at start. docs/architecture.md describes each.</summary>
internal sealed class Store : IHostedService
{
    public const string InboxName = "inbox";
    public const string InboxEventsName = "inbox-events";

    private readonly List<BlobContainerClient> containers = [];
    private readonly List<TableClient> tables = [];

    public Store(StorageAccount account)
    {
        Inbox = Container(InboxName);
        Archive = Container("archive");
        Results = Container("results");
        Scratch = Container("scratch");
        BlobContainerClient overflow = Container("records");
        InboxEvents = account.Queues.GetQueueClient(InboxEventsName);
        Assets = new(Table("assets"), overflow);
        Files = new(Table("files"), overflow);
        Inputs = new(Table("inputs"), overflow);
        Settings = new(Table("settings"), overflow);
        Runs = new(Table("runs"), overflow);
        History = new(Table("history"), overflow);

        BlobContainerClient Container(string name) => Added(containers, account.Blobs.GetBlobContainerClient(name));

        TableClient Table(string name) => Added(tables, account.Tables.GetTableClient(name));

        static T Added<T>(List<T> list, T item)
        {
            list.Add(item);
            return item;
        }
    }

    public BlobContainerClient Inbox { get; }

    public BlobContainerClient Archive { get; }

    public BlobContainerClient Results { get; }

    public BlobContainerClient Scratch { get; }

    public QueueClient InboxEvents { get; }

    public RecordTable<AssetRecord> Assets { get; }

    public RecordTable<FileRecord> Files { get; }

    public RecordTable<InputRecord> Inputs { get; }

    public RecordTable<SettingsRecord> Settings { get; }

    public RecordTable<RunRecord> Runs { get; }

    public RecordTable<HistoryRecord> History { get; }

    public Task StartAsync(CancellationToken cancellationToken) => Task.WhenAll(
    [
        .. containers.Select(container => container.CreateIfNotExistsAsync(cancellationToken: cancellationToken)),
        .. tables.Select(table => table.CreateIfNotExistsAsync(cancellationToken)),
        InboxEvents.CreateIfNotExistsAsync(cancellationToken: cancellationToken),
    ]);

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
