using Azure.Data.Tables;
using RailFunctions.Functions.Http;
using RailFunctions.Functions.Storage;

namespace RailFunctions.App.Tests.Resilience;

/// <summary>On storage of its own, since it takes every result away.</summary>
public class RetryTests(AppWithoutSweep app) : IClassFixture<AppWithoutSweep>
{
    [Fact]
    public async Task An_activity_that_fails_is_tried_again()
    {
        Store store = app.Service<Store>();
        var history = new TableClient(app.ConnectionString, "RailFunctionsHistory");

        // Without its container the last step can't publish, until the container is back.
        await store.Results.DeleteAsync();
        FileView file = await app.UploadAsync("retried", "failures.csv", RunningApp.Sample("lubricator/failures.csv"));
        await RunningApp.Eventually(
            () => Task.FromResult(history.Query<TableEntity>("EventType eq 'TaskFailed'").Any()),
            hasFailed => hasFailed
        );
        Assert.Equal(RunStatus.Running, (await app.GetAsync<RunView>(Links.Run(file.Runs[0]))).Status);
        await store.Results.CreateAsync();
        Assert.Equal(RunStatus.Completed, (await app.EndOfAsync(file.Runs[0])).Status);
    }
}
