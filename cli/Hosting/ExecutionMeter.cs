using System.Diagnostics;

namespace RailFunctions.Cli.Hosting;

/// <summary>Counts what Azure would bill for: activities, and the time during which any of them was running.</summary>
internal sealed class ExecutionMeter
{
    private readonly Stopwatch busy = new();
    private int running;
    private int activities;

    public (int Activities, TimeSpan Busy) Reading
    {
        get
        {
            lock (busy)
            {
                return (activities, busy.Elapsed);
            }
        }
    }

    public async Task<T> CountAsync<T>(Func<Task<T>> activity)
    {
        Change(1);
        try
        {
            return await activity();
        }
        finally
        {
            Change(-1);
        }
    }

    private void Change(int by)
    {
        lock (busy)
        {
            (running, activities) = (running + by, activities + Math.Max(by, 0));
            (running > 0 ? busy.Start : (Action)busy.Stop)();
        }
    }
}
