namespace RailFunctions.Core.Analyses.Reports;

/// <summary>A figure as data. Later series are drawn over earlier ones.</summary>
internal sealed record Chart(string Title, Axis X, Axis Y, IReadOnlyList<Series> Series)
{
    /// <summary>Takes the page's whole width, for what runs along the track or far in time.</summary>
    public bool IsWide { get; init; }
}

internal sealed record Axis(string Title)
{
    public bool IsLogarithmic { get; init; }

    /// <summary>The values are <see cref="DateOnly.DayNumber"/>.</summary>
    public bool IsDate { get; init; }

    /// <summary>Grows downwards, as depth does.</summary>
    public bool IsReversed { get; init; }

    public double? Least { get; init; }

    public double? Most { get; init; }

    /// <summary>Replaces the even ticks, for a scale such as Weibull paper or for categories.</summary>
    public IReadOnlyList<(double At, string Label)>? Ticks { get; init; }
}

/// <summary>What a colour means, so that it means the same in every report.</summary>
internal enum Tone
{
    Model,
    Measured,
    Second,
    Third,
    Limit,
    Faint,
}

/// <param name="Label">For the legend. Null leaves the series out of it.</param>
internal abstract record Series(string? Label, Tone Tone);

internal sealed record Line(string? Label, Tone Tone, IReadOnlyList<(double X, double Y)> Points) : Series(Label, Tone)
{
    public bool IsDashed { get; init; }
}

internal sealed record Dots(string? Label, Tone Tone, IReadOnlyList<(double X, double Y)> Points) : Series(Label, Tone);

internal sealed record Band(string? Label, Tone Tone, IReadOnlyList<(double X, double Low, double High)> Points)
    : Series(Label, Tone);

internal sealed record Bars(string? Label, Tone Tone, IReadOnlyList<(double From, double To, double Height)> Items)
    : Series(Label, Tone);

/// <summary>A dashed line right across the chart, at a value of X or else of Y.</summary>
internal sealed record Marker(string Label, Tone Tone, double? X = null, double? Y = null) : Series(Label, Tone);

internal readonly record struct Box(double Left, double Right, double Bottom, double Top);

/// <summary>A region made of rectangles.</summary>
internal sealed record Areas(string Label, Tone Tone, IReadOnlyList<Box> Boxes) : Series(Label, Tone);

/// <summary>Rectangles coloured by a value, on a scale that several charts may share.</summary>
internal sealed record HeatMap(string Label, IReadOnlyList<(Box Box, double Value)> Cells, double Least, double Most)
    : Series(Label, Tone.Model)
{
    public bool IsLogarithmic { get; init; }

    /// <summary>Where a value lies on the scale, from 0 to 1.</summary>
    public double Share(double value) =>
        Most <= Least
            ? 0.5
            : Math.Clamp(
                IsLogarithmic ? Math.Log(value / Least) / Math.Log(Most / Least) : (value - Least) / (Most - Least),
                0,
                1
            );

    public double ValueAt(double share) =>
        IsLogarithmic ? Least * Math.Pow(Most / Least, share) : double.Lerp(Least, Most, share);
}
