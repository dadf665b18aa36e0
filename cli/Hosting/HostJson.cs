using Microsoft.Extensions.Configuration;

namespace RailFunctions.Cli.Hosting;

/// <summary>
/// The parts of the app's host.json that the local host obeys. App settings override them, as in Azure.
/// </summary>
internal sealed class HostJson(IConfiguration appSettings)
{
    private readonly IConfiguration extensions = new ConfigurationBuilder()
        .AddJsonFile(Path.Combine(AppContext.BaseDirectory, "host.json"))
        .AddInMemoryCollection(appSettings.GetSection("AzureFunctionsJobHost").AsEnumerable(makePathsRelative: true))
        .Build()
        .GetSection("extensions");

    public string HubName => Get<string>("durableTask:hubName");

    public string DefaultVersion => Get<string>("durableTask:defaultVersion");

    public int ConcurrentActivities => Get<int>("durableTask:maxConcurrentActivityFunctions");

    public TimeSpan ControlQueueVisibility =>
        Get<TimeSpan>("durableTask:storageProvider:controlQueueVisibilityTimeout");

    public TimeSpan WorkItemQueueVisibility =>
        Get<TimeSpan>("durableTask:storageProvider:workItemQueueVisibilityTimeout");

    /// <summary>The only encoding that the local host supports.</summary>
    public bool QueueMessagesArePlain => Get<string>("queues:messageEncoding") == "none";

    public TimeSpan QueuePolling => Get<TimeSpan>("queues:maxPollingInterval");

    public TimeSpan QueueRetryDelay => Get<TimeSpan>("queues:visibilityTimeout");

    public int MaxDequeueCount => Get<int>("queues:maxDequeueCount");

    public int QueueBatchSize => Get<int>("queues:batchSize");

    private T Get<T>(string key) =>
        extensions.GetSection(key).Exists()
            ? extensions.GetValue<T>(key)!
            : throw new NotSupportedException($"host.json must set {key}.");
}
