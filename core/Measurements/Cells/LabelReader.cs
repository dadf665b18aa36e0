using System.Text;
using RailFunctions.Core.Measurements.Headers;
using RailFunctions.Core.Measurements.Rows;

namespace RailFunctions.Core.Measurements.Cells;

/// <summary>A column of free text. Each different label is held once.</summary>
internal sealed class LabelReader(Binding binding, TextEncoding? encoding, ReadingLimits limits, ReadingLog log)
    : CellReader(binding, log)
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> indexOf = new Dictionary<
        string,
        int
    >().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly List<string> labels = [];

    /// <summary>A cell is usually like the one above it.</summary>
    private (string? Text, int Index) last;

    public IReadOnlyList<string> Labels => labels;

    private bool IsAsset => Binding.Column == Columns.Asset;

    public override void Read(Row row)
    {
        ReadOnlySpan<char> cell = row[Binding.Index];
        if (IsKnown(cell))
        {
            Values.Add(last.Index);
        }
        else
        {
            Values.Add(!IsAsset && IsMissing(cell) ? double.NaN : Add(cell.ToString(), row.Line));
        }
    }

    public override int Preview(RowBlock block, int rows)
    {
        ReadOnlySpan<char> text = block.Text.Span;
        for (int row = 0; row < rows; row++)
        {
            (int start, int end) = block.Cell(row, Binding.Index);
            if (!IsKnown(text[start..end]))
            {
                return row;
            }

            Previewed[row] = last.Index;
        }

        return rows;
    }

    public override double[] Finish(int[] lines)
    {
        if (encoding is { IsGuess: true } && labels.Find(label => !Ascii.IsValid(label)) is string example)
        {
            Log.Warn(
                "assumed-encoding",
                $"The file was read as {encoding.Name}. If {Prose.Quote(example)} looks wrong, set 'encoding'."
            );
        }

        return Values.Drain();
    }

    /// <summary>A label that has been seen before becomes <see cref="last"/>.</summary>
    private bool IsKnown(ReadOnlySpan<char> cell) =>
        (last.Text is not null && cell.SequenceEqual(last.Text))
        || indexOf.TryGetValue(cell, out last.Text, out last.Index);

    private double Add(string cell, int line)
    {
        string? fault =
            cell.Contains('\uFFFD') ? $"is not {encoding?.Name} text. Name its encoding in the setting 'encoding'"
            : IsAsset ? Names.Fault(cell)
            : cell.Length > Names.Longest ? $"is longer than {Names.Longest} characters"
            : null;
        if (fault is not null)
        {
            Refuse($"The {Binding.Column} {Prose.Quote(cell)} {fault}.", line);
            return double.NaN;
        }

        if (indexOf.Dictionary.Count >= limits.Labels)
        {
            throw new InputException(
                $"The column has more than the limit of {Prose.Number(limits.Labels)} different values. "
                    + "Split the file.",
                line: line,
                column: Binding.Header.Text
            );
        }

        string label = IsAsset ? cell.Normalize() : cell;
        if (indexOf.TryAdd(label, labels.Count))
        {
            labels.Add(label);
        }

        return indexOf[cell] = indexOf[label];
    }
}
