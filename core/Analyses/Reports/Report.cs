namespace RailFunctions.Core.Analyses.Reports;

/// <summary>What a result means, as plain words and figures. Rendering it is someone else's job.</summary>
/// <param name="Headline">The answer, in one sentence.</param>
/// <param name="Explanation">The few sentences that a reader in a hurry should still read.</param>
internal sealed record Report(
    string Headline,
    IReadOnlyList<string> Explanation,
    IReadOnlyList<KeyFigure> KeyFigures,
    IReadOnlyList<Section> Sections
)
{
    public bool IsSynthetic { get; init; }
}

internal sealed record KeyFigure(string Label, string Value, string? Note = null);

internal sealed record Section(string Title, string Text)
{
    public IReadOnlyList<Chart> Charts { get; init; } = [];

    public IReadOnlyList<TextTable> Tables { get; init; } = [];
}

internal sealed record TextTable(IReadOnlyList<string> Headers, IReadOnlyList<IReadOnlyList<string>> Rows);
