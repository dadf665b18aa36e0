using System.Text;
using Azure.Storage.Queues;
using RailFunctions.Functions.Storage;

namespace RailFunctions.App.Tests.Functions;

public class QueueTriggerTests(AppWithoutSweep app) : IClassFixture<AppWithoutSweep>
{
    [Theory]
    [InlineData("plain", false)]
    [InlineData("in base 64 é", true)]
    public async Task An_Event_Grid_message_turns_a_blob_into_a_result(string asset, bool isBase64)
    {
        await app.DropAsync($"{asset}/failures.csv", RunningApp.Sample("lubricator/failures.csv"));
        string message = $$"""
            {"subject": "/blobServices/default/containers/inbox/blobs/{{asset}}/failures.csv",
             "eventType": "Microsoft.Storage.BlobCreated", "data": {"api": "PutBlob"}, "dataVersion": ""}
            """;
        var queue = new QueueClient(app.ConnectionString, "inbox-events");
        for (int delivery = 0; delivery < 2; delivery++)
        {
            await queue.SendMessageAsync(isBase64 ? Convert.ToBase64String(Encoding.UTF8.GetBytes(message)) : message);
        }

        Assert.Equal(FileStatus.Accepted, (await app.VerdictAsync(asset, "failures.csv")).Status);
        Assert.Equal(4000, (double)(await app.CurrentResultAsync(asset))["details"]["paperIntervalKm"]);
        Assert.Single((await app.SettledAsync(asset)).History);
    }
}
