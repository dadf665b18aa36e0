using RailFunctions.Core.Measurements.Headers;

namespace RailFunctions.Core.Measurements.Cells;

/// <summary>
/// Leaves spikes and stuck stretches out of a recording. A real defect must stay in, however large, so a spike is told
/// by its shape: a rail can't step away and straight back within half a metre while lying smooth on either side.
/// </summary>
internal static class SensorFaults
{
    /// <summary>With points further apart than this, a real defect may be a single point too.</summary>
    private const double WidestSpacingM = 1;

    private const double LeastSpike = 2;
    private const double ShortestStuckM = 10;

    public static void Remove(Table table, IEnumerable<Binding> bindings, ReadingLog log)
    {
        Binding[] sensors = [.. bindings.Where(binding => binding.Column is NumberColumn { IsSensor: true })];
        if (sensors.Length == 0 || !table.Has(Columns.Chainage))
        {
            return;
        }

        double[] chainage = table.Values[Columns.Chainage];
        (int[] Rows, double Spacing)[] passes =
        [
            .. Recording
                .Passes(table)
                .Select(rows => (rows, Recording.MedianStep(Array.ConvertAll(rows, row => chainage[row])))),
        ];
        WarnOfOddSpacing(passes, log);
        foreach (Binding sensor in sensors)
        {
            double[] values = table.Values[sensor.Column];
            LineTally spikes = new(),
                stuck = new();
            foreach ((int[] all, double spacing) in passes.Where(pass => pass.Spacing is > 0 and <= WidestSpacingM))
            {
                int[] rows = Array.FindAll(all, row => !double.IsNaN(values[row]));
                double[] channel = Array.ConvertAll(rows, row => values[row]);
                LeaveOut(Spikes(channel, widest: spacing <= 0.5 ? 2 : 1), spikes);

                // Gauge, cant and curvature may truly stay the same for a long way.
                if (sensor.Column == Columns.LevelLeft || sensor.Column == Columns.LevelRight)
                {
                    LeaveOut(Stuck(channel, (int)Math.Clamp(ShortestStuckM / spacing, 20, 1e6)), stuck);
                }

                void LeaveOut(IEnumerable<int> points, LineTally tally)
                {
                    foreach (int point in points)
                    {
                        values[rows[point]] = double.NaN;
                        tally.Add(table.Lines[rows[point]]);
                    }
                }
            }

            string header = Prose.Quote(sensor.Header.Text);
            if (spikes.Count > 0)
            {
                log.Warn(
                    "sensor-spike",
                    $"The column {header} has spikes on {spikes}, which were left out. Check that the track "
                        + "has no such fault."
                );
            }

            if (stuck.Count > 0)
            {
                log.Warn(
                    "sensor-drop-out",
                    $"The column {header} doesn't change for {ShortestStuckM} m or more on {stuck}. Those values were "
                        + "left out as drop-outs."
                );
            }
        }
    }

    private static void WarnOfOddSpacing((int[] Rows, double Spacing)[] passes, ReadingLog log)
    {
        if (
            passes.Select(pass => pass.Spacing).FirstOrDefault(spacing => spacing is > 0 and < 0.005)
            is > 0
                and double tiny
        )
        {
            log.Warn(
                "implausible-value",
                $"The points are only {Prose.Number(tiny)} m apart. If the chainage is in km, name the column "
                    + "chainage_km, or map it to that in the setting 'columns'."
            );
        }
    }

    private static IEnumerable<int> Spikes(double[] x, int widest)
    {
        double[] steps =
        [
            .. Enumerable
                .Range(1, Math.Clamp(x.Length - 1, 0, 20_000))
                .Select(at => Math.Abs(x[at] - x[at - 1]))
                .Order(),
        ];
        double least = Math.Max(LeastSpike, steps.Length == 0 ? 0 : 15 * steps[steps.Length / 2]);
        for (int first = 1; first < x.Length - 1; first++)
        {
            double away = x[first] - x[first - 1];
            for (int last = first; Math.Abs(away) > least && last < Math.Min(first + widest, x.Length - 1); last++)
            {
                double back = x[last] - x[last + 1];
                double beside = Math.Max(
                    Math.Abs(x[first - 1] - x[Math.Max(0, first - 2)]),
                    Math.Abs(x[last + 1] - x[Math.Min(x.Length - 1, last + 2)])
                );
                if (away * back > 0 && Math.Min(Math.Abs(away), Math.Abs(back)) > Math.Max(least, 4 * beside))
                {
                    yield return first;
                    if (last > first)
                    {
                        yield return first = last;
                    }

                    break;
                }
            }
        }
    }

    private static IEnumerable<int> Stuck(double[] x, int shortest)
    {
        for (int first = 0, end; first < x.Length; first = end)
        {
            end = x.AsSpan(first).IndexOfAnyExcept(x[first]) is >= 0 and int run ? first + run : x.Length;
            for (int at = first; end - first >= shortest && at < end; at++)
            {
                yield return at;
            }
        }
    }
}
