using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using RailFunctions.Core;
using RailFunctions.Core.Planning;
using RailFunctions.Functions.Network;
using RailFunctions.Functions.Storage;

namespace RailFunctions.Functions.Http;

internal sealed class NetworkRoutes(
    Responder responder,
    Store store,
    ReassessmentLedger ledger,
    SnapshotStore snapshots
)
{
    [Function(nameof(StartReassessment))]
    public Task<IResult> StartReassessment(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "reassessments")] HttpRequest request,
        [DurableClient] DurableTaskClient client
    ) => responder.AnswerAsync(request, async () =>
        {
            ReassessmentRecord record = await ledger.ClaimAsync(client, again: true);
            return Responder.Accepted(request, $"/api/reassessments/{record.Id}", ReassessmentView.Of(record));
        });

    [Function(nameof(GetReassessment))]
    public Task<IResult> GetReassessment(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "reassessments/{id}")] HttpRequest request,
        string id,
        [DurableClient] DurableTaskClient client
    ) => responder.AnswerAsync(request, async () =>
        {
            if (await FindAsync(id) is not ReassessmentRecord record)
            {
                return Responder.NotFound($"reassessment {Prose.Quote(id)}");
            }

            OrchestrationMetadata? instance = record.IsActive
                ? await client.GetInstanceAsync(record.InstanceId, getInputsAndOutputs: true)
                : null;
            return Responder.Ok(ReassessmentView.Of(record, instance?.ReadCustomStatusAs<ReassessmentProgress>()));
        });

    [Function(nameof(GetNetwork))]
    public Task<IResult> GetNetwork(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "network")] HttpRequest request
    ) => responder.AnswerAsync(request, async () =>
        {
            (int offset, int limit, string? month) = (
                request.Number("offset", 0, 100_000_000) ?? 0,
                request.Limit(),
                request.Query["month"]
            );
            bool isCsv = request.Choice("format", "json", "csv") is string format
                ? format == "csv"
                : request.Headers.Accept.ToString().StartsWith("text/csv", StringComparison.OrdinalIgnoreCase);
            string table = request.Choice("table", "ranking", "plan") ?? "ranking";
            Snapshot? snapshot = month is null ? await snapshots.LatestAsync() : (await FindAsync(month))?.Snapshot;
            if (month is not null && snapshot is null)
            {
                return Responder.NotFound($"snapshot of the month {Prose.Quote(month)}");
            }

            if (isCsv)
            {
                return Results.Stream(
                    body => NetworkCsv.WriteAsync(body, snapshots.ReadAsync(snapshot), isPlan: table == "plan"),
                    "text/csv; charset=utf-8",
                    $"{table}-{snapshot?.Id ?? "empty"}.csv"
                );
            }

            RankedAsset[] assets = await snapshots.ReadAsync(snapshot, offset).Take(limit).ToArrayAsync();
            return Responder.Ok(
                new NetworkView(
                    snapshot?.Id,
                    snapshot?.AsOf,
                    snapshot?.ComparedWith,
                    snapshot?.Counts,
                    assets,
                    snapshot is null ? null : PlanView.Of(snapshot.Plan, assets),
                    offset + limit < snapshot?.Counts.Assets
                        ? $"/api/network?month={snapshot.Id}&limit={limit}&offset={offset + limit}"
                        : null
                )
            );
        });

    private async Task<ReassessmentRecord?> FindAsync(string id) =>
        DateOnly.TryParseExact(id, "yyyy-MM", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly month)
            ? await store.Reassessments.FindAsync(ReassessmentRecord.KeyOf(MaintenancePlan.Name(month)))
            : null;
}
