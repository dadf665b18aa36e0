using System.Globalization;
using System.IO.Compression;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace RailFunctions.Core.Measurements.Rows;

/// <summary>
/// One sheet of an .xlsx workbook, with each cell as the text that it would have in a clean CSV file.
/// </summary>
internal sealed class WorkbookRows(IExcelDataReader reader, ReadingLimits limits) : IRowSource
{
    private const int MostSheets = 50;
    private int line;

    public static IReadOnlyList<Layout> Layouts(Func<Stream> open, ReadingLimits limits) =>
        Guarded<Layout[]>(() =>
        {
            using (var zip = new ZipArchive(open()))
            {
                if (!zip.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
                {
                    throw new InputException(
                        "This is a zip archive and not an .xlsx workbook. Drop the files inside it."
                    );
                }

                if (zip.Entries.Sum(entry => (double)entry.Length) > limits.WorkbookBytes)
                {
                    throw new InputException(
                        "The workbook unpacks to more than the limit "
                            + $"of {Prose.Number(limits.WorkbookBytes / 1e6)} MB. "
                            + "Save it as CSV."
                    );
                }
            }

            using IExcelDataReader workbook = OpenAt(open, 0);
            return workbook.ResultsCount <= MostSheets
                ? [.. Enumerable.Range(0, workbook.ResultsCount).Select(Describe)]
                : throw new InputException($"The workbook has more than the limit of {MostSheets} sheets.");

            Layout Describe(int sheet)
            {
                string name = workbook.Name ?? "";
                workbook.NextResult();
                return new Layout($"workbook, sheet {Prose.Quote(name)}", Rows, Rows) { Sheet = name };

                IRowSource Rows() => new WorkbookRows(Guarded(() => OpenAt(open, sheet)), limits);
            }
        });

    public bool Read(Row row) =>
        Guarded(() =>
        {
            // 16,384 is Excel's own limit. The library would allocate whatever width a damaged file claims.
            if (reader.FieldCount > 16_384)
            {
                throw new InvalidDataException();
            }

            if (!reader.Read())
            {
                return false;
            }

            row.Start(++line <= limits.Lines ? line : throw LineReader.TooMany(line, limits));
            for (int index = 0; index < reader.FieldCount; index++)
            {
                object? value = reader.GetValue(index);
                row.Add(Text(value, index), isNumber: value is double);
            }

            return true;
        });

    public void Dispose() => reader.Dispose();

    private static IExcelDataReader OpenAt(Func<Stream> open, int sheet)
    {
        TextEncoding.RegisterCodePages();
        IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(open());
        for (int skipped = 0; skipped < sheet; skipped++)
        {
            reader.NextResult();
        }

        return reader;
    }

    /// <summary>The library reports a damaged workbook with whatever exception its parsing ran into.</summary>
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error
                    is ExcelReaderException
                        or InvalidDataException
                        or XmlException
                        or FormatException
                        or ArgumentException
                        or OverflowException
                        or InvalidOperationException
                        or NullReferenceException
                        or IndexOutOfRangeException
                        or KeyNotFoundException
                        or NotSupportedException
                        or EndOfStreamException
            )
        {
            throw new InputException("The workbook is damaged. Open it and save it again, as .xlsx or CSV.");
        }
    }

    private string Text(object? value, int index) =>
        value switch
        {
            null => "",
            double share when reader.GetNumberFormatString(index) is [.., '0' or '#' or ' ', '%'] => (
                100 * share
            ).ToString("G15", CultureInfo.InvariantCulture) + "%",
            DateTime date => Prose.Date(DateOnly.FromDateTime(date)),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
