namespace RailFunctions.Core.Measurements.Rows;

/// <summary>
/// Columns separated by spaces. Where a row has gaps, its cells belong to the headers they stand under.
/// </summary>
/// <param name="headerGap">The spaces between headers: 2 lets a header have several words.</param>
internal sealed class AlignedRows(LineReader lines, int headerGap) : IRowSource
{
    private readonly List<(int Start, int End)> cells = [];
    private (int Start, int End)[]? header;
    private bool mayBeComment;
    private bool isComment;

    public bool Read(Row row)
    {
        if (!lines.Read(out ReadOnlySpan<char> line))
        {
            return false;
        }

        row.Start(lines.Number);
        Split(line, header is null ? headerGap : 2);
        if (header is null)
        {
            mayBeComment = cells is [var first, _, ..] && line[first.Start..first.End] is "#" or "%";
        }
        else if (mayBeComment && cells.Count > 0 && line[cells[0].Start] != '#')
        {
            // The first row shows whether the header's "#" names a column or only marks the line as a comment.
            Split(line, 1);
            (isComment, mayBeComment) = (cells.Count == header.Length - 1, false);
            header = isComment ? header[1..] : header;
        }

        if (isComment)
        {
            row.Add("");
        }

        if (header is not null && cells.Count != header.Length)
        {
            Split(line, 1);
            if (cells.Count != header.Length && line.TrimStart() is not ([] or ['#', ..]))
            {
                PlaceUnderHeaders(line, header);
            }
        }

        foreach ((int start, int end) in cells)
        {
            row.Add(line[start..end].Trim('"'));
        }

        return true;
    }

    public void MarkHeader() => header = [.. cells];

    public void Dispose() => lines.Dispose();

    private void Split(ReadOnlySpan<char> line, int gap)
    {
        cells.Clear();
        for (int at = 0; at < line.Length; at++)
        {
            if (char.IsWhiteSpace(line[at]))
            {
                continue;
            }

            int start = at;
            at += line[at] == '"' ? line[(at + 1)..].IndexOf('"') + 1 : 0;
            while (at < line.Length && !char.IsWhiteSpace(line[at]))
            {
                at++;
            }

            // A unit in brackets belongs to the header before it.
            bool continues =
                cells.Count > 0
                && (
                    start - cells[^1].End < gap
                    || (
                        start - cells[^1].End == 1
                        && line[start] is '(' or '['
                        && line[cells[^1].Start] is not ('(' or '[')
                    )
                );
            if (continues)
            {
                cells[^1] = (cells[^1].Start, at);
            }
            else
            {
                cells.Add((start, at));
            }
        }
    }

    private void PlaceUnderHeaders(ReadOnlySpan<char> line, (int Start, int End)[] headers)
    {
        int words = cells.Count;
        Split(line, 2);
        if (cells.Count == 1 && char.IsLetter(line[cells[0].Start]))
        {
            return; // A line of prose, which the table's reader knows what to do with.
        }

        var placed = new (int Start, int End)[headers.Length];
        foreach ((int start, int end) in cells)
        {
            int first = Array.FindIndex(headers, above => above.Start < end && start < above.End);
            int last = Array.FindLastIndex(headers, above => above.Start < end && start < above.End);
            if (first < 0 || first != last || placed[first].End > 0)
            {
                throw new InputException(
                    $"The row has {Prose.Count(words, "value")} for {Prose.Count(headers.Length, "column")}, and "
                        + "they don't line up under the headers. Write NA for a missing value.",
                    line: lines.Number
                );
            }

            placed[first] = (start, end);
        }

        cells.Clear();
        cells.AddRange(placed);
    }
}
