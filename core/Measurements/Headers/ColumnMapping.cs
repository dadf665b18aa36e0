namespace RailFunctions.Core.Measurements.Headers;

/// <summary>Finds the columns that a header names, by the <c>columns</c> setting or else by its own words.</summary>
internal sealed class ColumnMapping
{
    private static readonly Column[] Known = [.. Kind.All.SelectMany(kind => kind.AllColumns).Distinct()];

    private readonly Dictionary<string, HeaderText> targets = [];

    public ColumnMapping(ReadingOptions options)
    {
        foreach ((string header, string target) in options.Columns ?? new Dictionary<string, string>())
        {
            targets[new HeaderText(header).Compact] = new HeaderText(target);
        }
    }

    /// <summary>What is wrong with a target in the setting, as the end of a sentence, or null.</summary>
    public static string? Fault(string target)
    {
        var text = new HeaderText(target);
        return text.Compact == ReadingOptions.Ignore || Known.Any(column => text.Names(column) is { UnknownUnit: null })
            ? null
            : $"maps to {Prose.Quote(target)}, which is not a column and unit that we know"
                + (
                    Spelling.Nearest(target, Known.Select(column => column.Name)) is string near
                        ? $" (is it {near}?)"
                        : ""
                );
    }

    public bool Ignores(HeaderText header) =>
        targets.GetValueOrDefault(header.Compact)?.Compact == ReadingOptions.Ignore;

    public IEnumerable<Binding> Bind(int index, HeaderText header)
    {
        HeaderText? target = targets.GetValueOrDefault(header.Compact);
        foreach (Column column in Known)
        {
            if ((target ?? header).Names(column) is not Naming naming)
            {
                continue;
            }

            // A target without a unit leaves the header's own in force.
            if (target is not null && naming.Unit is null && column is NumberColumn number)
            {
                naming = naming with { Unit = header.BracketedUnit(number) };
            }

            yield return new Binding(index, header, column, naming, IsMapped: target is not null);
        }
    }
}
