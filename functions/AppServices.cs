using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using RailFunctions.Functions.Http;
using RailFunctions.Functions.Ingest;
using RailFunctions.Functions.Network;
using RailFunctions.Functions.Runs;
using RailFunctions.Functions.Storage;

namespace RailFunctions.Functions;

/// <summary>The app's services, registered alike for the Functions host and for <c>railfn serve</c>.</summary>
internal static class AppServices
{
    public const string TelemetrySetting = "APPLICATIONINSIGHTS_CONNECTION_STRING";

    public static IServiceCollection AddRailFunctions(this IServiceCollection services, IConfiguration configuration) =>
        services
            .AddMemoryCache(cache => cache.ExpirationScanFrequency = TimeSpan.FromSeconds(5))
            .AddSingleton(TimeProvider.System)
            .AddSingleton(_ => StorageAccount.From(configuration))
            .AddSingleton<Store>()
            .AddHostedService(provider => provider.GetRequiredService<Store>())
            .AddSingleton<Archive>()
            .AddSingleton<SettingsStore>()
            .AddSingleton<Intake>()
            .AddSingleton<Inbox>()
            .AddSingleton<Examiner>()
            .AddSingleton<Assessor>()
            .AddSingleton<RunLedger>()
            .AddSingleton<RunWorkspace>()
            .AddSingleton<ReassessmentLedger>()
            .AddSingleton<PageAssessor>()
            .AddSingleton<SnapshotStore>()
            .AddSingleton<Responder>();
}
