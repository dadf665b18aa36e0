using System.Text.RegularExpressions;
using RailFunctions.Core.Measurements.Headers;
using RailFunctions.Core.Measurements.Rows;

namespace RailFunctions.Core.Measurements.Cells;

/// <summary>A column of set words, or of yes and no.</summary>
internal sealed partial class ChoiceReader(Binding binding, ChoiceColumn column, ReadingLog log)
    : CellReader(binding, log)
{
    private const int MostRemembered = 1000;

    private readonly Dictionary<string, int?> parsed = [];
    private bool sawTrue;
    private int bareF;

    /// <summary>What "yes" stands for: 0 under "censored", or under "status (1 = suspended)".</summary>
    private int Yes =>
        Legend().Match(Binding.Header.Bracketed ?? "") is { Success: true } legend
        && column.IndexOfWord.TryGetValue(Spelling.Compact(legend.Groups[2].Value), out int meaning)
            ? (legend.Groups[1].Value == "1" ? meaning : 1 - meaning)
        : column is FlagColumn flag && flag.Opposites.Contains(Binding.Naming.Spelling) ? 0
        : 1;

    public override void Read(Row row)
    {
        ReadOnlySpan<char> cell = row[Binding.Index];
        if (!parsed.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out int? choice))
        {
            choice = Parse(cell.ToString(), row.Line);
            if (parsed.Count < MostRemembered)
            {
                parsed[cell.ToString()] = choice;
            }
        }

        if (choice is int index)
        {
            Values.Add(index);
        }
        else
        {
            AddUnread(row, Prose.List(column is FlagColumn ? ["yes", "no", .. column.Choices] : column.Choices, "or"));
        }
    }

    public override double[] Finish(int[] lines)
    {
        // "F" is false beside "T", and failed beside "S" or "C".
        double[] values = Values.Drain();
        bool sawWord = parsed.Keys.Any(cell => column.IndexOfWord.ContainsKey(Spelling.Compact(cell)));
        if (bareF > 0 && sawTrue == sawWord)
        {
            Refuse("'F' could mean false or failed. Write the word out.", bareF);
        }

        values.AsSpan().Replace(-1, sawTrue ? 1 - Yes : 1);
        return values;
    }

    private int? Parse(string cell, int line)
    {
        string word = NumberText.TryParse(cell, out double number, out _)
            ? Prose.Number(number, 9)
            : Spelling.Compact(cell);
        if (column.IndexOfWord.TryGetValue(word, out int index))
        {
            return index;
        }

        sawTrue |= word == "t";
        bareF = bareF == 0 && word == "f" && column is FlagColumn ? line : bareF;
        return column is not FlagColumn
            ? null
            : word switch
            {
                "1" or "yes" or "y" or "true" or "t" or "ja" or "oui" or "wahr" or "vrai" => Yes,
                "0" or "no" or "n" or "false" or "nein" or "non" or "falsch" or "faux" => 1 - Yes,
                "f" => -1,
                _ => null,
            };
    }

    [GeneratedRegex(@"([01])\s*[=:]\s*(\p{L}+)")]
    private static partial Regex Legend();
}
