using Microsoft.Azure.Functions.Worker;
using RailFunctions.Core.Analyses;
using RailFunctions.Core.Measurements;
using RailFunctions.Functions.Storage;

namespace RailFunctions.Functions.Runs;

/// <summary>The steps of a run. Each may execute twice, or after the run has ended, and does no harm then.</summary>
internal sealed class RunActivities(Store store, RunLedger ledger, RunWorkspace workspace)
{
    /// <summary>Combines the finished stage and plans the next. After the last stage it publishes the result.</summary>
    /// <returns>Null when there is nothing more to do.</returns>
    [Function(nameof(AdvanceRun))]
    public async Task<StagePlan?> AdvanceRun([ActivityTrigger] AdvanceJob job)
    {
        StagePlan? next = null;
        await WhileActiveAsync(job.Run, async run =>
        {
            IReadOnlyList<Stage> stages = run.Analysis.Stages;
            for (int index = job.Finished?.Index ?? 0; index < stages.Count; index++)
            {
                int batches = stages[index].Plan(run).Count;
                if (batches > 0 && index != job.Finished?.Index)
                {
                    next = new StagePlan(index, stages[index].Name, stages.Count, batches);
                    return;
                }

                byte[][] outputs = await workspace.ReadBatchesAsync(job.Run, index, batches);
                await workspace.WriteStageAsync(job.Run, index, stages[index].Combine(run, outputs));
            }

            Outcome outcome = Outcome.Of(run);
            await workspace.PublishAsync(job.Run.Id, outcome);
            await ledger.CompleteAsync(job.Run, outcome.Result);
        });
        if (next is null)
        {
            await ledger.PromoteAsync(await store.Runs.FindAsync(RunRecord.KeyOf(job.Run.Id)));
            await workspace.ClearAsync(job.Run);
        }

        return next;
    }

    [Function(nameof(RunBatch))]
    public Task RunBatch([ActivityTrigger] BatchJob job, CancellationToken cancellation) => WhileActiveAsync(job.Run, run =>
    {
        Stage stage = run.Analysis.Stages[job.Stage];
        return workspace.WriteBatchAsync(job, stage.Run(run, stage.Plan(run)[job.Batch], cancellation));
    });

    [Function(nameof(FailRun))]
    public async Task FailRun([ActivityTrigger] FailureJob job)
    {
        await ledger.FailAsync(job.Run, [new Problem(job.Cause)]);
        await workspace.ClearAsync(job.Run);
    }

    /// <summary>Bad input ends the run here, since an exception would reach the orchestrator without its problems.</summary>
    private async Task WhileActiveAsync(RunAttempt attempt, Func<RunContext, Task> step)
    {
        try
        {
            if (await ledger.KeepRunningAsync(attempt) is RunRecord run)
            {
                await step(workspace.Open(run));
            }
        }
        catch (InputException error)
        {
            await ledger.FailAsync(attempt, error.Problems);
        }
    }
}
