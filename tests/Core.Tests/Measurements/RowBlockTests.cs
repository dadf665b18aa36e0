using System.Text.Json;
using CsCheck;
using RailFunctions.Core.Measurements;
using RailFunctions.Core.Measurements.Cells;
using RailFunctions.Core.Measurements.Rows;
using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.Tests.Measurements;

[Trait("Path", "Vector")]
public class RowBlockTests
{
    [Fact]
    public void Short_numbers_are_read_as_they_would_be_one_by_one()
    {
        int read = 0;
        Gen.String[Gen.Char["00112345678999..,-/:e \u0130\u00B9"], 0, 9]
            .Array[100]
            .Holds(cells =>
            {
                string text = string.Concat(cells.Select(cell => $"12345678;{cell}\n")) + new string('#', 64);
                using var lines = new LineReader(new StringReader($"header\n{text}"), ReadingLimits.Default);
                var block = new RowBlock(2);
                (double[] values, ulong[] markings) = (new double[RowBlock.MostRows], new ulong[RowBlock.MostRows]);
                lines.Read(out _);
                Assert.Equal(cells.Length, block.Split(lines, ';', RowBlock.MostRows, 100));
                ShortNumbers.Parse(block, 1, cells.Length, values, markings);
                foreach ((int row, string cell) in cells.Index())
                {
                    bool isPlain =
                        cell.Length <= 8
                        && NumberText.TryParsePlain(cell is ['-', .. var rest] ? rest : cell, out _, out _);
                    _ = NumberText.TryParse(cell, out double value, out Marking marking);
                    Assert.Equal((cell, isPlain ? (ulong)marking : ShortNumbers.Unread), (cell, markings[row]));
                    Assert.True(
                        !isPlain || BitConverter.DoubleToInt64Bits(value) == BitConverter.DoubleToInt64Bits(values[row])
                    );
                    read += isPlain ? 1 : 0;
                }
            });
        Assert.True(read > 4000);
    }

    /// <summary>A space before each line keeps it out of the blocks, and changes nothing else.</summary>
    [Fact]
    public void A_file_reads_the_same_in_blocks_as_row_by_row()
    {
        string[] harmless = ["", "NA", " 12.5 ", "\"13.5\"", "1.2e1", "12.000000001", "+9"],
            faulty = ["1x", "1,2,3", "31/13/2026", "-4", "\"open"],
            between = ["", "# a comment", "Total;;;;"],
            lineBreaks = ["\n", "\r\n", "\r"];
        double[] oddShares = [0, 0.001, 0.05];
        int accepted = 0;
        Gen.Select(Gen.Int, Gen.Int[0, 2].Select(at => lineBreaks[at]), Gen.Int[0, 2].Select(at => oddShares[at]), Gen.Bool)
            .Holds(
                each =>
                {
                    (int seed, string lineBreak, double oddShare, bool isFaulty) = each;
                    var random = new RandomStream(seed);
                    List<string> lines = ["date;axle_load_t;note;vehicle_type;speed_kmh"];
                    for (int row = random.Next(6000); row >= 0; row--)
                    {
                        string[] cells =
                        [
                            $"{1 + row % 12:00}/{1 + row / 200 % 28:00}/2026",
                            Odd() ?? FormattableString.Invariant($"{random.Uniform(5, 22):F3}"),
                            Odd() ?? "é, x",
                            Odd() ?? $"class {random.Next(4)}",
                            Odd() ?? $"{random.Next(60, 140)}",
                        ];
                        lines.Add(Odd() is null ? string.Join(';', cells) : between[random.Next(between.Length)]);
                    }

                    string inBlocks = Outcome(string.Join(lineBreak, lines));
                    Assert.Equal(
                        Outcome(
                            string.Join(
                                lineBreak,
                                lines.Select(line => line is [>= '0' and <= '9', ..] ? $" {line}" : line)
                            )
                        ),
                        inBlocks
                    );
                    accepted += inBlocks.Contains("\"Problems\":[]", StringComparison.Ordinal) ? 1 : 0;

                    string? Odd() =>
                        random.NextDouble() >= oddShare ? null
                        : isFaulty ? faulty[random.Next(faulty.Length)]
                        : harmless[random.Next(harmless.Length)];
                },
                count: 60
            );
        Assert.InRange(accepted, 20, 55);

        static string Outcome(string text)
        {
            Reading reading = Given.Read(Given.File("passages.csv", text));
            return JsonSerializer.Serialize(
                new
                {
                    reading.Problems,
                    reading.Warnings,
                    reading.Table?.Lines,
                    Labels = reading.Table?.Labels.Values,
                    Values = reading.Table?.Values.Values.Select(column =>
                        column.Select(BitConverter.DoubleToInt64Bits)
                    ),
                }
            );
        }
    }
}
