using System.Numerics.Tensors;
using RailFunctions.Core.Measurements.Headers;
using RailFunctions.Core.Measurements.Rows;

namespace RailFunctions.Core.Measurements.Cells;

/// <summary>Streams the rows under a header into columns.</summary>
internal sealed class TableReader
{
    private readonly Header header;
    private readonly ReadingLimits limits;
    private readonly ReadingLog log;
    private readonly CellReader[] readers;
    private readonly FurtherNumberReader[] further;

    /// <summary>It shrinks where few rows are plain, so that little is split in vain.</summary>
    private int blockRows = 1;

    public TableReader(
        Header header,
        TextEncoding? encoding,
        ReadingOptions options,
        ReadingLimits limits,
        ReadingLog log
    )
    {
        (this.header, this.limits, this.log) = (header, limits, log);
        var marks = new DecimalMarks(options.DecimalMark, header.Layout.Separator);
        readers =
        [
            .. header.Bindings.Select<Binding, CellReader>(binding =>
                binding.Column switch
                {
                    NumberColumn number => new NumberReader(binding, number, marks, log),
                    ChoiceColumn choice => new ChoiceReader(binding, choice, log),
                    DateColumn => new DateReader(binding, options.DateOrder, log),
                    _ => new LabelReader(binding, encoding, limits, log),
                }
            ),
        ];
        further =
        [
            .. header
                .Unbound.Where(index => header.Kind.KeepsFurtherNumbers && header.IsFree(index))
                .DistinctBy(index => header.Texts[index].Compact)
                .Select(index => new FurtherNumberReader(index, header.Texts[index], marks)),
        ];
    }

    /// <returns>Null where the log has problems.</returns>
    public Table? Read()
    {
        int[] lines = ReadRows();
        if (log.IsFull)
        {
            return null;
        }

        var table = new Table
        {
            File = log.File,
            Kind = header.Kind,
            Lines = lines,
            Values = readers.ToDictionary(reader => reader.Binding.Column, reader => reader.Finish(lines)),
            Labels = readers
                .OfType<LabelReader>()
                .ToDictionary(reader => reader.Binding.Column, reader => reader.Labels),
            FurtherNumbers = further
                .Select(reader => (reader.Binding.Header.Text, Values: reader.Finish(lines)))
                .Where(column => column.Values is not null)
                .ToDictionary(column => column.Text, column => column.Values!),
        };
        if (log.Problems.Count > 0)
        {
            return null;
        }

        table = WithoutIncompleteRows(table);
        SensorFaults.Remove(table, header.Bindings, log);
        if (table.RowCount == 0)
        {
            log.Refuse(
                lines.Length == 0
                    ? "There are no rows under the header."
                    : $"No row has a value for {Kind.Describe(header.Kind.Required)}.",
                header.Line
            );
            return null;
        }

        return table;
    }

    private int[] ReadRows()
    {
        using IRowSource source = header.Layout.Open();
        var row = new Row(limits);
        var filter = new RowFilter(header, log);
        var lines = new ChunkedList<int>();
        var block = new RowBlock(header.Texts.Count);
        long mostRows = limits.Values / (readers.Length + further.Length);
        while (!log.IsFull && source.Read(row))
        {
            if (row.Line == header.Line)
            {
                source.MarkHeader();
            }

            if (row.Line <= header.LastLine || !filter.IsMeasurement(row))
            {
                continue;
            }

            if (lines.Count >= mostRows)
            {
                throw new InputException(
                    $"The file has more than the limit of {Prose.Number(limits.Values)} values. Split it.",
                    line: row.Line
                );
            }

            lines.Add(row.Line);
            foreach (CellReader reader in readers)
            {
                reader.Read(row);
            }

            foreach (FurtherNumberReader reader in further)
            {
                reader.Read(row);
            }

            if (further.Length == 0 && !log.IsFull)
            {
                ReadBlocks(source, block, lines, mostRows);
            }
        }

        filter.Finish();
        return lines.Drain();
    }

    /// <summary>Takes the plain rows that follow a measurement, until one needs a closer look.</summary>
    private void ReadBlocks(IRowSource source, RowBlock block, ChunkedList<int> lines, long mostRows)
    {
        for (bool isWhole = true; isWhole;)
        {
            int rows = source.Peek(block, (int)Math.Min(blockRows, mostRows - lines.Count));
            foreach (CellReader reader in readers)
            {
                rows = rows > 0 ? reader.Preview(block, rows) : 0;
            }

            (isWhole, blockRows) = (rows == blockRows, Math.Clamp(2 * rows, 1, RowBlock.MostRows));
            if (rows > 0)
            {
                foreach (CellReader reader in readers)
                {
                    reader.Keep(rows);
                }

                for (int row = 0; row < rows; row++)
                {
                    lines.Add(block.FirstLine + row);
                }

                source.Skip(block, rows);
            }
        }
    }

    private Table WithoutIncompleteRows(Table table)
    {
        string[] gaps =
        [
            .. header
                .Bindings.Where(binding => TensorPrimitives.IsNaNAny<double>(table.Values[binding.Column]))
                .Select(binding => (binding.Header, Missing: table.Values[binding.Column].AsSpan().Count(double.NaN)))
                .Select(column => $"{Prose.Number(column.Missing)} in {Prose.Quote(column.Header.Text)}"),
        ];
        if (gaps.Length == 0)
        {
            return table;
        }

        double[][][] groups =
        [
            .. header.Kind.Required.Select(group =>
                group.Where(table.Has).Select(column => table.Values[column]).ToArray()
            ),
        ];
        var incomplete = new LineTally();
        Table complete = table.Where(row =>
        {
            foreach (double[][] group in groups)
            {
                if (Array.TrueForAll(group, values => double.IsNaN(values[row])))
                {
                    incomplete.Add(table.Lines[row]);
                    return false;
                }
            }

            return true;
        });
        log.Warn(
            "missing-values",
            $"Values are missing: {Prose.List(gaps)}."
                + (
                    incomplete.Count > 0
                        ? $" That leaves out {Prose.Count(incomplete.Count, "row")} ({incomplete})."
                        : ""
                )
        );
        return complete;
    }
}
