using System.Globalization;
using System.Text;
using RailFunctions.Core;
using RailFunctions.Core.Planning;

namespace RailFunctions.Functions.Http;

/// <summary>The ranking or the plan for a spreadsheet. The columns are a contract.</summary>
internal static class NetworkCsv
{
    private const string RankingHeader =
        "rank,asset,from_m,to_m,mechanism,p05,p50,p95,probability_1_month,probability_6_months,probability_12_months,"
        + "p05_change_days,p50_change_days,data_age_days,stale,action,latest_date,synthetic,reasons";

    private const string PlanHeader =
        "asset,from_m,to_m,mechanism,action,latest_date,month,late,cost,expected_cost,synthetic";

    /// <summary>With a byte-order mark, without which Excel would misread any name that isn't ASCII.</summary>
    public static async Task WriteAsync(Stream body, IAsyncEnumerable<RankedAsset> assets, bool isPlan)
    {
        await body.WriteAsync(Encoding.UTF8.GetBytes($"\uFEFF{(isPlan ? PlanHeader : RankingHeader)}\r\n"));
        await foreach (RankedAsset asset in assets)
        {
            IEnumerable<object?[]> rows = isPlan
                ? asset.Jobs.Select(job =>
                    new object?[]
                    {
                        job.Asset,
                        job.FromM,
                        job.ToM,
                        job.Mechanism,
                        job.Action,
                        job.LatestDate,
                        job.Month,
                        job.IsLate,
                        job.Cost,
                        job.ExpectedCost,
                        asset.IsSynthetic,
                    }
                )
                : asset.Segments.Prepend<Prospect>(asset).Select(part => Row(asset, part));
            await body.WriteAsync(
                Encoding.UTF8.GetBytes(string.Concat(rows.Select(row => string.Join(',', row.Select(Cell)) + "\r\n")))
            );
        }
    }

    private static object?[] Row(RankedAsset asset, Prospect part) =>
        [
            asset.Rank,
            asset.Asset,
            (part as RankedSegment)?.FromM,
            (part as RankedSegment)?.ToM,
            part.Mechanism,
            part.P05,
            part.P50,
            part.P95,
            part.Probability?.Within1Month,
            part.Probability?.Within6Months,
            part.Probability?.Within12Months,
            part.Change?.P05Days,
            part.Change?.P50Days,
            part.DataAgeDays,
            part.IsStale,
            (part as RankedAsset)?.Action,
            (part as RankedAsset)?.LatestDate,
            asset.IsSynthetic,
            string.Join(' ', part.Reasons),
        ];

    private static string Cell(object? value) =>
        value switch
        {
            null or "" => "",
            string text => $"\"{Inert(Prose.Printable(text)).Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
            DateOnly date => Prose.Date(date),
            Enum word => Json.Word(word),
            bool isSo => isSo ? "yes" : "no",
            double number => number.ToString("0.######", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    /// <summary>
    /// An apostrophe keeps a formula as text. One goes after a semicolon too, where some spreadsheets start a new cell.
    /// </summary>
    private static string Inert(string text) =>
        string.Join(
            ';',
            text.Split(';')
                .Select(piece =>
                    piece.TrimStart(' ', '"') is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
                        ? "'" + piece
                        : piece
                )
        );
}
