using RailFunctions.Core.Measurements.Headers;
using RailFunctions.Core.Measurements.Rows;

namespace RailFunctions.Core.Measurements.Cells;

/// <summary>A column of dates. One that can only be day first, or only month first, settles the order of all.</summary>
internal sealed class DateReader(Binding binding, DateOrder? setting, ReadingLog log) : CellReader(binding, log)
{
    private const int MostRemembered = 20_000;

    private readonly Dictionary<string, DateText> parsed = [];
    private readonly ChunkedList<int> monthFirst = new();
    private readonly int[] previewedMonthFirst = new int[RowBlock.MostRows];
    private Example? onlyDayFirst;
    private Example? onlyMonthFirst;
    private Example? open;

    /// <summary>A cell is usually like the one above it.</summary>
    private (string? Text, DateOnly? DayFirst, int MonthFirst) last;

    public override void Read(Row row)
    {
        ReadOnlySpan<char> cell = row[Binding.Index];
        if (!IsKnown(cell))
        {
            string text = cell.ToString();
            Remember(text, Parse(new Example(text, row.Line)));
        }

        monthFirst.Add(last.MonthFirst);
        if (last.DayFirst is DateOnly day)
        {
            Values.Add(day.DayNumber);
        }
        else
        {
            AddUnread(row, "a date. Write it as 2026-03-31");
        }
    }

    public override int Preview(RowBlock block, int rows)
    {
        ReadOnlySpan<char> text = block.Text.Span;
        for (int row = 0; row < rows; row++)
        {
            (int start, int end) = block.Cell(row, Binding.Index);
            if (!IsKnown(text[start..end]) || last.DayFirst is not DateOnly day)
            {
                return row;
            }

            (Previewed[row], previewedMonthFirst[row]) = (day.DayNumber, last.MonthFirst);
        }

        return rows;
    }

    public override void Keep(int rows)
    {
        base.Keep(rows);
        monthFirst.Add(previewedMonthFirst.AsSpan(0, rows));
    }

    public override double[] Finish(int[] lines)
    {
        if (onlyDayFirst is not null && onlyMonthFirst is not null)
        {
            Refuse(
                $"{Prose.Quote(onlyMonthFirst.Text)} has the month first, but {Prose.Quote(onlyDayFirst.Text)} on line "
                    + $"{onlyDayFirst.Line} has the day first.",
                onlyMonthFirst.Line
            );
        }

        DateOrder? order =
            onlyDayFirst is not null ? DateOrder.DayFirst
            : onlyMonthFirst is not null ? DateOrder.MonthFirst
            : Binding.Header.Bracketed?.ToUpperInvariant() switch
            {
                ['D', 'D', ..] => DateOrder.DayFirst,
                ['M', 'M', ..] => DateOrder.MonthFirst,
                _ => setting,
            };
        if (open is not null && order is null)
        {
            Refuse(
                $"{Prose.Quote(open.Text)} could have the day or the month first, and no other date settles it. "
                    + "Set 'dateOrder' to \"day-first\" or \"month-first\".",
                open.Line
            );
        }

        return order == DateOrder.MonthFirst
            ? Array.ConvertAll(monthFirst.Drain(), day => day == 0 ? double.NaN : day)
            : Values.Drain();
    }

    /// <summary>A cell that has been parsed before becomes <see cref="last"/>.</summary>
    private bool IsKnown(ReadOnlySpan<char> cell)
    {
        if (last.Text is not null && cell.SequenceEqual(last.Text))
        {
            return true;
        }

        if (!parsed.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out string? text, out DateText date))
        {
            return false;
        }

        Remember(text, date);
        return true;
    }

    private void Remember(string text, DateText date) =>
        last = (text, date.In(DateOrder.DayFirst), date.In(DateOrder.MonthFirst)?.DayNumber ?? 0);

    private DateText Parse(Example cell)
    {
        DateText date = DateText.Parse(cell.Text);
        onlyDayFirst ??= date is { DayFirst: not null, MonthFirst: null } ? cell : null;
        onlyMonthFirst ??= date is { DayFirst: null, MonthFirst: not null } ? cell : null;
        open ??= date.IsDate && date.In(null) is null ? cell : null;
        if (parsed.Count == MostRemembered)
        {
            parsed.Clear();
        }

        return parsed[cell.Text] = date;
    }

    private sealed record Example(string Text, int Line);
}
