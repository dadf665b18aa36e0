using RailFunctions.Core.Measurements;
using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.Tests.Measurements;

public class RecordingTests
{
    [Fact]
    public void Descending_chainage_gaps_and_repeated_points_are_put_in_order()
    {
        Recording recording = Assert.Single(
            Recording.In(
                Given
                    .Read(Given.File("f.csv", "chainage_m,gauge_mm\n50,1\n1,2\n0.5,3\n0.5,4\n0.5,NA\n0,5\n"))
                    .TableOrThrow()
            )
        );
        Assert.Equal([0, 0.5, 1, 50], recording.ChainageM);
        Assert.Equal([5, 3.5, 2, 1], recording.Channels[Columns.Gauge]);
        Assert.Equal(0.5, recording.SpacingM);
    }

    [Fact]
    public void Spikes_and_drop_outs_are_left_out_but_a_deep_dip_stays()
    {
        double[] level =
        [
            .. Enumerable
                .Range(0, 800)
                .Select(at => Math.Sin(at / 7.0) - 25 * Math.Exp(-Math.Pow((at - 600) / 2.0, 2))),
        ];
        (level[100], level[200], level[201], level[300]) = (30, -12, -11, -9999);
        Array.Fill(level, 0, 400, 60);
        Reading reading = Given.Read(
            Given.Csv("f.csv", "chainage_m,level_left_mm", level.Select((mm, at) => new object[] { at / 4.0, mm }))
        );
        Assert.Equal(
            [100, 200, 201, 300, .. Enumerable.Range(400, 60)],
            Enumerable
                .Range(0, 800)
                .Except(
                    Enumerable
                        .Range(0, reading.Table.RowCount)
                        .Where(row => reading.Table.Optional(Columns.LevelLeft, row) is not null)
                        .Select(row => reading.Table.Lines[row] - 2)
                )
        );
        Assert.Contains(reading.Warnings, warning =>
            warning.Code == "sensor-spike" && warning.Message.Contains("lines 102, 202 and 203")
        );
        Assert.Equal(2, reading.Warnings.Count(warning => warning.Code == "sensor-drop-out"));
    }

    [Fact]
    public void Rough_but_honest_noise_is_left_alone()
    {
        var random = new RandomStream(1);
        Assert.Empty(
            Given
                .Read(
                    Given.Csv(
                        "f.csv",
                        "chainage_m,level_left_mm",
                        Enumerable.Range(0, 20_000).Select(at => new object[] { at / 4.0, 3 * random.Normal() })
                    )
                )
                .Warnings
        );
    }

    [Theory]
    [InlineData("up_2026-03-04.csv", "")]
    [InlineData("run7 20260304.csv.gz", "")]
    [InlineData("4 March 2026.csv", "")]
    [InlineData("04.03.2026.csv", "Recorded,2026.03.04\n")]
    [InlineData("up.csv", "Recorded,2026.03.04\n")]
    public void Its_date_may_stand_in_its_name_or_title(string name, string title) =>
        Assert.Equal(
            new DateOnly(2026, 3, 4),
            Given.Read(Given.File(name, title + "chainage_m,gauge_mm\n0,1\n")).TableOrThrow().DateOf(0)
        );

    [Fact]
    public void An_ambiguous_date_in_its_name_is_refused() =>
        Assert.Contains(
            "dateOrder",
            Given.Read(Given.File("04.03.2026.csv", "chainage_m,gauge_mm\n0,1\n")).Problems[0].Cause
        );
}
