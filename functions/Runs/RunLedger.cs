using Microsoft.DurableTask.Client;
using RailFunctions.Core.Analyses;
using RailFunctions.Core.Measurements;
using RailFunctions.Functions.Storage;

namespace RailFunctions.Functions.Runs;

/// <summary>One attempt at a run. The shape is stored in running orchestrations.</summary>
internal sealed record RunAttempt(string Id, int Attempt);

/// <summary>Every change to a run's status. Each is conditional, so a late or repeated one changes nothing.</summary>
internal sealed class RunLedger(Store store, TimeProvider clock)
{
    /// <summary>Inserts the run unless it exists, and sees that it is under way.</summary>
    public async Task<RunRecord> ClaimAsync(DurableTaskClient client, RunRequest request, bool restart)
    {
        string id = request.Identify();
        RunRecord run = (await store.Runs.UpdateAsync(RunRecord.KeyOf(id), old => old switch
        {
            null => new RunRecord(id, request, clock.GetUtcNow()),
            { Status: RunStatus.Failed or RunStatus.Cancelled } when restart =>
                new RunRecord(id, request, old.CreatedAt) { Attempt = old.Attempt + 1 },
            _ => null,
        }))!;

        // Whoever inserted it may have died before this point, so anyone who finds it queued does the rest.
        if (run.Status == RunStatus.Queued)
        {
            await store.History.PutAsync(HistoryRecord.KeyOf(run), new HistoryRecord(id));
            await client.StartOnceAsync(nameof(AnalysisOrchestration.RunAnalysis), run.InstanceId, new RunAttempt(id, run.Attempt));
        }

        await PromoteAsync(run);
        return run;
    }

    /// <returns>The run, or null if this attempt has ended or been replaced.</returns>
    public async Task<RunRecord?> KeepRunningAsync(RunAttempt attempt) =>
        await ChangeAsync(attempt, run => run.Status == RunStatus.Queued ? run with { Status = RunStatus.Running } : null)
            is { IsActive: true } run && run.Attempt == attempt.Attempt ? run : null;

    public Task CompleteAsync(RunAttempt attempt, AnalysisResult result) => EndAsync(attempt, RunStatus.Completed, run =>
        run with { Result = new ResultBrief(run.Id, clock.GetUtcNow(), result.Summary, result.RemainingLife?.Brief()) });

    public Task<RunRecord?> FailAsync(RunAttempt attempt, IReadOnlyList<Problem> problems) =>
        EndAsync(attempt, RunStatus.Failed, run => run with { Problems = problems });

    public async Task<RunRecord> CancelAsync(DurableTaskClient client, RunRecord run)
    {
        RunRecord now = (await EndAsync(new RunAttempt(run.Id, run.Attempt), RunStatus.Cancelled, same => same))!;
        if (now.Status == RunStatus.Cancelled && await client.GetInstanceAsync(now.InstanceId) is { IsCompleted: false })
        {
            await client.TerminateInstanceAsync(now.InstanceId);
        }

        return now;
    }

    /// <summary>Makes a completed run current, if it is still the one that the asset's files and settings call for.</summary>
    public async Task PromoteAsync(RunRecord? run)
    {
        if (run is { Result: ResultBrief result, Request: { IsWhatIf: false } request })
        {
            await store.Assets.UpdateAsync(AssetRecord.KeyOf(request.Asset), asset =>
                asset?.Analyses.GetValueOrDefault(request.Analysis) is Standing standing &&
                standing.LatestRun == run.Id && standing.Current?.Run != run.Id
                    ? asset with { Analyses = asset.Analyses.SetItem(request.Analysis, standing with { Current = result }) }
                    : null);
        }
    }

    private Task<RunRecord?> EndAsync(RunAttempt attempt, RunStatus status, Func<RunRecord, RunRecord> change) =>
        ChangeAsync(attempt, run => change(run) with { Status = status, FinishedAt = clock.GetUtcNow() });

    private Task<RunRecord?> ChangeAsync(RunAttempt attempt, Func<RunRecord, RunRecord?> change) => store.Runs.UpdateAsync(
        RunRecord.KeyOf(attempt.Id), run => run is { IsActive: true } && run.Attempt == attempt.Attempt ? change(run) : null);
}
