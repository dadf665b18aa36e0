using RailFunctions.Core.Measurements.Rows;

namespace RailFunctions.Core.Measurements.Headers;

/// <summary>The row that names a file's columns, with one header and one unit settled for each of ours.</summary>
internal sealed class Header
{
    private readonly IReadOnlyList<KindMatch> matches;
    private readonly ColumnMapping mapping;

    /// <param name="matches">The best first, and that one complete.</param>
    /// <param name="below">The next row, which may hold the units.</param>
    public Header(
        Layout layout,
        int line,
        IReadOnlyList<HeaderText> texts,
        IReadOnlyList<KindMatch> matches,
        ColumnMapping mapping,
        (int Line, string[] Cells)? below
    )
    {
        (Layout, Line, LastLine, Texts) = (layout, line, line, texts);
        (this.matches, this.mapping) = (matches, mapping);
        Bindings = [.. matches[0].Bindings.GroupBy(each => each.Column).Select(OneOf).OrderBy(each => each.Index)];
        if (below is (int next, string[] cells) && IsRowOfUnits(cells))
        {
            LastLine = next;
            Bindings =
            [
                .. Bindings.Select(binding => WithUnit(binding, cells.ElementAtOrDefault(binding.Index) ?? "")),
            ];
        }

        if (
            Bindings.FirstOrDefault(each => each.Naming.UnknownUnit is not (null or "" or "-")) is
            { Column: NumberColumn column } unknown
        )
        {
            throw new InputException(
                $"{Prose.Quote(unknown.Naming.UnknownUnit)} is not a unit of {column.Stem} that we know "
                    + $"({string.Join(", ", column.Dimension.Units.Select(unit => unit.Symbol))}). "
                    + $"Map the header to {column.Name}, or to \"{ReadingOptions.Ignore}\", in the setting 'columns'.",
                line: LastLine,
                column: unknown.Header.Text
            );
        }
    }

    public Layout Layout { get; }

    public int Line { get; }

    /// <summary>The line of units under the header where there is one, or else the header's own.</summary>
    public int LastLine { get; }

    public IReadOnlyList<HeaderText> Texts { get; }

    public IReadOnlyList<Binding> Bindings { get; }

    /// <summary>The cells above the header.</summary>
    public IReadOnlyList<string> Title { get; init; } = [];

    public Kind Kind => matches[0].Kind;

    /// <summary>The places of the columns that have a header and that we have no name for.</summary>
    public IEnumerable<int> Unbound =>
        Enumerable
            .Range(0, Texts.Count)
            .Where(index => Texts[index].Text.Length > 0 && !Bindings.Any(binding => binding.Index == index));

    /// <summary>Other kinds that the file has all the columns of. A file is read as one kind only.</summary>
    public IEnumerable<KindMatch> OtherKinds => matches.Skip(1).Where(match => match.IsComplete);

    /// <summary>The column belongs to no kind in this file, and the settings don't say to ignore it.</summary>
    public bool IsFree(int index) =>
        !mapping.Ignores(Texts[index])
        && !matches
            .Where(match => match.IsComplete)
            .SelectMany(match => match.Bindings)
            .Any(each => each.Index == index);

    private static Binding WithUnit(Binding binding, string cell)
    {
        if (binding.Column is not NumberColumn column || binding.Naming.Unit is not null || cell.Length == 0)
        {
            return binding;
        }

        Unit? unit = column.Dimension.Find(Spelling.Compact(cell));
        string? unknown = unit is null ? cell.Trim('(', ')', '[', ']') : null;
        return binding with { Naming = binding.Naming with { Unit = unit, UnknownUnit = unknown } };
    }

    private bool IsRowOfUnits(string[] cells)
    {
        (NumberColumn Column, string Cell)[] under =
        [
            .. Bindings
                .Where(each => each.Column is NumberColumn && each.Index < cells.Length)
                .Select(each => ((NumberColumn)each.Column, cells[each.Index])),
        ];
        return !under.Any(each => each.Cell is [>= '0' and <= '9', ..] && !each.Cell.Contains('/'))
            && under.Any(each =>
                each.Cell is "[-]" or "(-)" || each.Column.Dimension.Find(Spelling.Compact(each.Cell)) is not null
            );
    }

    /// <summary>A mapped header beats our own name for the column, which beats a synonym.</summary>
    private Binding OneOf(IGrouping<Column, Binding> rivals)
    {
        Binding[] best =
        [
            .. rivals
                .GroupBy(each => (each.IsMapped, each.Header.Compact == Spelling.Compact(each.Column.Name)))
                .MaxBy(rank => rank.Key)!,
        ];
        return best is [var only]
            ? only
            : throw new InputException(
                $"Columns {best[0].Index + 1} and {best[1].Index + 1} ({Prose.Quote(best[0].Header.Text)} and "
                    + $"{Prose.Quote(best[1].Header.Text)}) would both be {rivals.Key}. Rename one, or choose "
                    + "in the setting "
                    + "'columns'.",
                line: Line,
                column: best[1].Header.Text
            );
    }
}
