using System.Text;

namespace RailFunctions.Core.Measurements;

/// <summary>Compares words the way a person would: without regard to case, spacing and punctuation.</summary>
internal static class Spelling
{
    /// <summary>"Axle load [kN]" becomes "axleloadkn". Signs that spell units are kept.</summary>
    public static string Compact(string text) =>
        string.Concat(
            Plain(text).ToLowerInvariant().Where(c => char.IsLetterOrDigit(c) || c is '/' or '%' or '‰' or '+' or '#')
        );

    /// <summary>Replaces full-width forms, superscripts and the like with their plain letters.</summary>
    public static string Plain(string text) =>
        Ascii.IsValid(text)
            ? text
            : string.Concat(text.EnumerateRunes().Where(rune => rune.Value != 0xFFFE))
                .Normalize(NormalizationForm.FormKC);

    /// <summary>The candidate that <paramref name="word"/> is most likely a slip for, if any is close.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        string typed = Compact(word[..Math.Min(word.Length, 100)]);
        return candidates
            .Select(candidate => (Word: candidate, Compact: Compact(candidate)))
            .Select(candidate =>
                (
                    candidate.Word,
                    Edits: typed.Length > 3 && candidate.Compact.StartsWith(typed, StringComparison.Ordinal)
                        ? 1
                        : EditDistance(typed, candidate.Compact)
                )
            )
            .Where(candidate => candidate.Edits <= Math.Max(1, typed.Length / 3))
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => candidate.Word)
            .FirstOrDefault();
    }

    private static int EditDistance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                int substitution = diagonal + (a[i - 1] == b[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(substitution, 1 + Math.Min(row[j], row[j - 1]));
            }
        }

        return row[^1];
    }
}
