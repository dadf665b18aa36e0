using Azure.Data.Tables;
using Azure.Identity;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;
using Microsoft.Extensions.Configuration;

namespace RailFunctions.Functions.Storage;

/// <summary>The storage account that the Functions host uses, which holds the app's data too.</summary>
internal sealed record StorageAccount(BlobServiceClient Blobs, QueueServiceClient Queues, TableServiceClient Tables)
{
    public const string Setting = "AzureWebJobsStorage";

    public static StorageAccount From(string connectionString) =>
        new(
            new BlobServiceClient(connectionString),
            new QueueServiceClient(connectionString),
            new TableServiceClient(connectionString)
        );

    /// <summary>By connection string where there is one, and only otherwise by the app's managed identity.</summary>
    public static StorageAccount From(IConfiguration configuration)
    {
        if (configuration[Setting] is { Length: > 0 } connectionString)
        {
            return From(connectionString);
        }

        string account = configuration[$"{Setting}:accountName"]
            ?? throw new InvalidOperationException($"Set {Setting}, or {Setting}__accountName for a managed identity.");
        var identity = new ManagedIdentityCredential(
            configuration[$"{Setting}:clientId"] is string clientId
                ? ManagedIdentityId.FromUserAssignedClientId(clientId)
                : ManagedIdentityId.SystemAssigned
        );
        return new(
            new BlobServiceClient(Endpoint("blob"), identity),
            new QueueServiceClient(Endpoint("queue"), identity),
            new TableServiceClient(Endpoint("table"), identity)
        );

        Uri Endpoint(string service) =>
            new(configuration[$"{Setting}:{service}ServiceUri"] ?? $"https://{account}.{service}.core.windows.net");
    }
}
