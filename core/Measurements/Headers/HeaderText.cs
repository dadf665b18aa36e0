using System.Text.RegularExpressions;

namespace RailFunctions.Core.Measurements.Headers;

/// <summary>One header, taken apart so that it can be held against a column's names and units.</summary>
internal sealed partial class HeaderText
{
    private const int Longest = 200;
    private readonly string outsideBrackets;

    public HeaderText(string text)
    {
        Text = text;
        string plain = Spelling.Plain(text[..Math.Min(text.Length, Longest)]).TrimStart('#', '%', '/', ' ');
        Compact = Spelling.Compact(plain);
        outsideBrackets = Spelling.Compact(Brackets().Replace(plain, ""));
        Bracketed = Brackets().Matches(plain).LastOrDefault()?.Groups[1].Value.Trim();
    }

    public string Text { get; }

    public string Compact { get; }

    /// <summary>What stands in the last pair of brackets.</summary>
    public string? Bracketed { get; }

    /// <summary>How this header names <paramref name="column"/>, or null if it doesn't.</summary>
    public Naming? Names(Column column)
    {
        if (column is NumberColumn number)
        {
            foreach (string name in column.Spellings)
            {
                if (
                    Compact.Length > name.Length
                    && Compact.StartsWith(name, StringComparison.Ordinal)
                    && UnitAfter(Compact[name.Length..], number) is Unit unit
                )
                {
                    return new Naming(name, unit);
                }
            }

            // A bare "km" is how half the world heads its chainage.
            if (number == Columns.Chainage && Compact is "km" or "km+m")
            {
                return new Naming(Compact, number.Dimension["km"]);
            }
        }

        if (column.Spellings.Contains(Compact))
        {
            return new Naming(Compact);
        }

        return !column.Spellings.Contains(outsideBrackets) ? null
            : column is not NumberColumn measured ? new Naming(outsideBrackets)
            : new Naming(outsideBrackets, BracketedUnit(measured), BracketedUnit(measured) is null ? Bracketed : null);
    }

    public Unit? BracketedUnit(NumberColumn column) =>
        Bracketed is null ? null : UnitAfter(Spelling.Compact(Bracketed), column);

    /// <summary>Reads "km" in "distance_km", "distance in km" and "distance / km".</summary>
    private static Unit? UnitAfter(string rest, NumberColumn column) =>
        rest switch
        {
            "km+m" when column.IsChainage => column.Dimension["km"],
            _ when column.Dimension.Find(rest) is Unit unit => unit,

            ['i', 'n', .. string unit] => column.Dimension.Find(unit),
            ['/', .. string unit] => column.Dimension.Find(unit),
            _ => null,
        };

    [GeneratedRegex(@"[(\[{]([^()\[\]{}]*)[)\]}]")]
    private static partial Regex Brackets();
}

/// <summary>The way a header names a column.</summary>
/// <param name="Spelling">Which of the column's spellings it uses.</param>
/// <param name="Unit">Null where the header states none.</param>
/// <param name="UnknownUnit">What stands where a unit should, if it isn't one.</param>
internal sealed record Naming(string Spelling, Unit? Unit = null, string? UnknownUnit = null);
