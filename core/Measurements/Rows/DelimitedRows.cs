using System.Text;

namespace RailFunctions.Core.Measurements.Rows;

/// <summary>
/// RFC 4180 with any separator. Ours rather than a library's because of what people's files do: a quote inside a cell
/// (<c>5" gap</c>) or a comment must stay plain text, where a strict parser swallows the rows that follow it.
/// </summary>
/// <param name="separator">Null for a file of one column, whose commas then belong to its numbers.</param>
internal sealed class DelimitedRows(LineReader lines, char? separator, ReadingLimits limits) : IRowSource
{
    private readonly char mark = separator ?? '\n';
    private readonly StringBuilder quoted = new();

    public bool Read(Row row)
    {
        if (!lines.Read(out ReadOnlySpan<char> rest))
        {
            return false;
        }

        row.Start(lines.Number);
        rest = separator is null ? rest.TrimEnd(",;\t ") : rest;
        bool mayBeQuoted = rest.Contains('"') && rest[0] != '#';
        if (!mayBeQuoted && row.TrySplit(rest, mark))
        {
            return true;
        }

        while (true)
        {
            bool isQuoted = mayBeQuoted && rest.TrimStart(' ') is ['"', ..];
            if (isQuoted)
            {
                rest = ReadQuoted(rest.TrimStart(' ')[1..], row.Line);
            }

            int next = rest.IndexOf(mark);
            ReadOnlySpan<char> cell = next < 0 ? rest : rest[..next];
            row.Add(isQuoted ? quoted.Append(cell).ToString() : cell);
            if (next < 0)
            {
                return true;
            }

            rest = rest[(next + 1)..];
        }
    }

    public int Peek(RowBlock block, int most) =>
        separator is char known && char.IsAscii(known)
            ? block.Split(lines, known, Math.Min(most, limits.Lines - lines.Number), limits.LineLength)
            : 0;

    public void Skip(RowBlock block, int rows) => lines.Skip(rows, block.Length(rows));

    public void Dispose() => lines.Dispose();

    /// <summary>Collects a quoted cell, across lines if need be, and returns what follows its closing quote.</summary>
    private ReadOnlySpan<char> ReadQuoted(ReadOnlySpan<char> rest, int firstLine)
    {
        quoted.Clear();
        while (quoted.Length <= limits.LineLength)
        {
            int quote = rest.IndexOf('"');
            if (quote < 0)
            {
                quoted.Append(rest).Append('\n');
                if (!lines.Read(out rest))
                {
                    break;
                }

                continue;
            }

            quoted.Append(rest[..quote]);
            rest = rest[(quote + 1)..];
            if (rest is ['"', ..])
            {
                quoted.Append('"');
                rest = rest[1..];
            }
            else if (lines.Number == firstLine || rest.TrimStart(' ') is [] || rest.TrimStart(' ')[0] == mark)
            {
                return rest;
            }
            else
            {
                // This quote opens a later cell, and the rows in between would be lost inside this one.
                break;
            }
        }

        throw new InputException("A quote opens a cell here and never closes it.", line: firstLine);
    }
}
