using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NCrontab;

namespace RailFunctions.Cli.Hosting;

/// <summary>A timer trigger, in UTC. A run that overruns delays the next, and never overlaps it.</summary>
internal sealed class TimerListener(
    HostedFunction function,
    IConfiguration configuration,
    IServiceProvider services,
    ILogger<TimerListener> log
) : BackgroundService
{
    private readonly CrontabSchedule schedule = Parse(
        ((TimerTriggerAttribute)function.Trigger).Schedule,
        configuration
    );

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            // In short waits, so that a laptop that has slept notices that the time has come.
            DateTime next = schedule.GetNextOccurrence(DateTime.UtcNow);
            for (TimeSpan left; (left = next - DateTime.UtcNow) > TimeSpan.Zero;)
            {
                await Task.Delay(
                    TimeSpan.FromMilliseconds(Math.Clamp(left.TotalMilliseconds, 1, 60_000)),
                    stoppingToken
                );
            }

            try
            {
                await function.InvokeAsync(services, new Invocation(new TimerInfo(), Cancellation: stoppingToken));
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                log.LogError(error, "{Function} failed.", function.Name);
            }
        }
    }

    /// <param name="schedule">Five or six cron fields, or the name of an app setting between percent signs.</param>
    private static CrontabSchedule Parse(string schedule, IConfiguration configuration)
    {
        string text = schedule is ['%', .. string setting, '%'] ? configuration[setting] ?? "" : schedule;
        bool hasSeconds = text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length == 6;
        return CrontabSchedule.TryParse(text, new CrontabSchedule.ParseOptions { IncludingSeconds = hasSeconds })
            ?? throw new CommandException($"The schedule {schedule.Trim('%')} is not a cron expression: '{text}'.");
    }
}
