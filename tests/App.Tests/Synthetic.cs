using RailFunctions.Core;

namespace RailFunctions.App.Tests;

internal static class Synthetic
{
    public static DateOnly Today => DateOnly.FromDateTime(DateTime.UtcNow);

    public static string ThisMonth => Prose.Date(Today)[..7];

    /// <summary>Eight quarterly recordings of a segment that is at 1.7 mm today, 0.3 mm short of the limit.</summary>
    public static string TrackQuality(double mmPerYear) =>
        "date,from_m,to_m,level_sd_mm\n"
        + string.Join(
            '\n',
            Enumerable
                .Range(0, 8)
                .Select(quarter =>
                    FormattableString.Invariant(
                        $"{Prose.Date(Today.AddDays(-91 * quarter))},0,200,{1.7 - mmPerYear * quarter / 4 + 0.004 * (quarter % 2):F3}"
                    )
                )
        );
}
