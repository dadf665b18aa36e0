using System.Globalization;
using System.Text;
using CsCheck;
using RailFunctions.Core.Measurements;
using RailFunctions.Core.Measurements.Cells;

namespace RailFunctions.Core.Tests.Measurements;

/// <summary>Small files, with a bar for each line end.</summary>
public class ValueTests
{
    private const double Missing = double.NaN;

    [Theory]
    [InlineData("Life (miles)|1000", "life_km", new[] { 1609.344 })]
    [InlineData("Axle load [kN]|196.133", "axle_load_t", new[] { 20.0 })]
    [InlineData("cycles,strain|1,1.2%", "strain", new[] { 0.012 })]
    [InlineData("life_km|4400 km|1000 mi|４４５９", "life_km", new[] { 4400, 1609.344, 4459 })]
    [InlineData("distance;wear|[miles];[kg]|1000;0,01", "wear_g", new[] { 10.0 })]
    [InlineData("\"Distance\n(m)\",wear_g|4000000,3", "distance_km", new[] { 4000.0 })]
    [InlineData("# life_km failed|4400 1", "life_km", new[] { 4400.0 })]
    [InlineData("life_km|4459,5|4442", "life_km", new[] { 4459.5, 4442 })]
    [InlineData("life_km|4,459|987", "life_km", new[] { 4459.0, 987 })]
    [InlineData("distance_km;wear_g|3.893;13,5", "distance_km", new[] { 3893.0 })]
    [InlineData("distance_km;wear_g|3893;13,500|4000;2,5", "wear_g", new[] { 13.5, 2.5 })]
    [InlineData("cycles,strain|\"1,000\",0.01|\"2,000,000\",0.02", "cycles", new[] { 1e3, 2e6 })]
    [InlineData("chainage_km,gauge_mm|130+0100.25,1|K2+005,1|−0.5,1", "chainage_m", new[] { 130_100.25, 2005, -500 })]
    [InlineData(
        "life_km,Status|1,failed|2,Censored|3,suspended|4,YES|5,no|6,1.0",
        "failed",
        new[] { 1.0, 0, 0, 1, 0, 1 }
    )]
    [InlineData("life_km,censored|1,yes|2,0|3,failed", "failed", new[] { 0.0, 1, 1 })]
    [InlineData("life_km,state|1,F|2,S", "failed", new[] { 1.0, 0 })]
    [InlineData("life_km,failed|1,F|2,T", "failed", new[] { 0.0, 1 })]
    [InlineData("life_km,status (1 = suspended)|1,1|2,0", "failed", new[] { 0.0, 1 })]
    [InlineData(
        "axle_load_t,speed_kmh|20,NA|NA,80|21,inf|22,|23",
        "speed_kmh",
        new[] { Missing, Missing, Missing, Missing }
    )]
    [InlineData(
        "axle_load_t  speed_kmh  count|20                      3|21           80         4",
        "count",
        new[] { 3.0, 4 }
    )]
    [InlineData("asset,life_km|#12,100|Mean,200|# a comment|Total,300", "life_km", new[] { 100.0, 200 })]
    public void A_value_is_read_as_it_was_meant(string text, string column, double[] expected) =>
        Assert.Equal(expected, Read(text).TableOrThrow().Values.Single(each => each.Key.Name == column).Value);

    [Theory]
    [InlineData("2026-03-04")]
    [InlineData("2026/3/4 23:59:59")]
    [InlineData("2026-03-04T10:00:00+01:00")]
    [InlineData("20260304")]
    [InlineData("46085")]
    [InlineData("04-Mar-26")]
    [InlineData("\"Wednesday, March 4th, 2026\"")]
    [InlineData("2026年3月4日")]
    [InlineData("04/03/2026,1|25/03/2026")]
    [InlineData("3/4/26,1|3/25/26")]
    public void A_date_is_read_in_any_usual_spelling(string cell) =>
        Assert.Equal(new DateOnly(2026, 3, 4), Read($"date,level_sd_mm|{cell},1").TableOrThrow().DateOf(0));

    [Theory]
    [InlineData("date,level_sd_mm|04/03/2026,1", 2, "Set 'dateOrder'")]
    [InlineData("date,level_sd_mm|25/03/2026,1|03/26/2026,1", 3, "on line 2 has the day first")]
    [InlineData("date,level_sd_mm|2026-02-30,1", 2, "is not a date")]
    [InlineData("cycles;settlement_mm|1,500;2", 2, "Set 'decimalMark'")]
    [InlineData("distance_km,wear_g|3893,13,5", 2, "3 cells but the header has 2")]
    [InlineData("life_km|44,59,1", 2, "not a number")]
    [InlineData("life_km|10²", 2, "not a number")]
    [InlineData("axle_load_t|225|180", 2, "in kn, name the column axle_load_kn")]
    [InlineData("cycles,strain|1,1.2|10,3.4", 2, "in %, name the column strain_percent")]
    [InlineData("life (furlongs)|1", 1, "'furlongs' is not a unit of life")]
    [InlineData("life_km,count|100,1.5", 2, "not a whole number")]
    [InlineData("life_km,failed|100,F", 2, "false or failed")]
    [InlineData("life_km,life_km|1,2", 1, "would both be life_km")]
    [InlineData("distance_km,abrasion|1,2", 1, "nearest kind of file is lubricator-wear, but it lacks wear_g")]
    [InlineData(
        "creep_x,creep_y,normal_force_kn,speed_kmh,friction|0,0,50,80,0.3",
        1,
        "wheel-duty, but it lacks distance_km"
    )]
    [InlineData("lfie_km|100", 1, "The nearest is failures")]
    [InlineData("life_km,friction|100,0.3", 1, "fit both")]
    [InlineData("100|200", 1, "no header")]
    [InlineData("life_km,note|100,\"open|200,x|300,\"y\"", 2, "never closes")]
    [InlineData("cycles,strain|1,0.01|Second specimen|1,0.02", 3, "not a row of measurements")]
    [InlineData("asset,life_km|../other,100", 2, "contains a slash")]
    [InlineData("asset,life_km|a,100|,200", 3, "is empty")]
    public void What_is_wrong_or_ambiguous_is_refused_with_its_line_and_remedy(string text, int line, string cause)
    {
        Problem problem = Read(text).Problems[0];
        Assert.Contains(cause, problem.Cause);
        Assert.Equal(("f.csv", line), (problem.File, problem.Line));
    }

    [Fact]
    public void A_setting_settles_each_ambiguity()
    {
        Assert.Equal(
            4,
            Read("date,level_sd_mm|04/03/2026,1", """{"dateOrder": "month-first"}""").Table.DateOf(0).Value.Month
        );
        Assert.Equal(
            1500,
            Read("cycles;settlement_mm|1,500;2", """{"decimalMark": "point"}""").Table[Columns.Cycles, 0]
        );
        Assert.Equal(
            Kind.Friction,
            Read("life_km,friction|100,0.3", """{"columns": {"Life km": "ignore"}}""").Table.Kind
        );
        Assert.Equal(1609.344, Read("odo|1000", """{"columns": {"ODO": "life_miles"}}""").Table[Columns.Life, 0]);

        ReadsBack(1250, "Łódź", """{"encoding": "windows-1250"}""");
        ReadsBack(950, "軌道檢測車", "{}");
        ReadsBack(936, "轨道检测车", "{}");
        ReadsBack(1251, "Перегон", "{}");
        ReadsBack(1252, "Zürich Süd", "{}");
        ReadsBack(65001, "Łódź", """{"encoding": "big5"}""");

        byte[] twoSheets = SavedForms.Workbook(
            [
                ["life_km"],
                ["100"],
            ],
            book => book.Worksheet("Data").CopyTo("More").Cell(4, 2).Value = 200
        );
        Assert.Contains("'sheet'", Given.Read(Given.File("f.xlsx", twoSheets)).Problems[0].Cause);
        Assert.Equal(200, Given.Read(Given.File("f.xlsx", twoSheets), """{"sheet": "More"}""").Table[Columns.Life, 0]);

        static void ReadsBack(int codePage, string asset, string settings)
        {
            Core.Measurements.Rows.TextEncoding.RegisterCodePages();
            byte[] bytes = Encoding.GetEncoding(codePage).GetBytes($"asset,life_km\n{asset},100\n");
            Assert.Equal(
                asset,
                Given.Read(Given.File("f.csv", bytes), settings).TableOrThrow().Label(Columns.Asset, 0)
            );
        }
    }

    [Fact]
    public void A_workbooks_percent_is_what_the_cell_shows() =>
        Assert.Equal(
            0.012,
            Given
                .Read(
                    Given.File(
                        "f.xlsx",
                        SavedForms.Workbook(
                            [
                                ["cycles", "strain %"],
                                ["1", "0.012"],
                            ],
                            book => book.Worksheet("Data").Cell(4, 3).Style.NumberFormat.Format = "0.0%"
                        )
                    )
                )
                .Table[Columns.Strain, 0]
        );

    [Theory]
    [InlineData("life_km,depot|100,x", "ignored-columns", "'depot'")]
    [InlineData("life_km|100|NA|inf", "missing-values", "2 rows (lines 3 and 4)")]
    [InlineData("life|100", "assumed-unit", "life_km")]
    [InlineData("life_km|4,459", "assumed-decimal-mark", "grouping thousands")]
    [InlineData("life_km|4459000|4442000", "implausible-value", "life_m")]
    [InlineData("chainage_m,gauge_mm|89.00025,1|89.0005,2", "implausible-value", "chainage_km")]
    [InlineData("life_km|100|Total", "skipped-rows", "line 3")]
    public void What_was_assumed_or_left_out_is_said(string text, string code, string part)
    {
        Warning warning = Assert.Single(Read(text).Warnings);
        Assert.Equal(code, warning.Code);
        Assert.Contains(part, warning.Message);
    }

    [Fact]
    public void Numbers_are_read_to_the_last_bit() =>
        Gen.Select(Gen.Double[-1e6, 1e6], Gen.Int[0, 14])
            .Holds(
                each =>
                {
                    string text = each.Item1.ToString($"F{each.Item2}", CultureInfo.InvariantCulture);
                    Assert.True(NumberText.TryParse(text, out double value, out _));
                    Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
                },
                count: 20_000
            );

    private static Reading Read(string text, string settings = "{}") =>
        Given.Read(Given.File("f.csv", text.Replace('|', '\n')), settings);
}
