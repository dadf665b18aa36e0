namespace RailFunctions.Core.Measurements;

/// <summary>Why some input can't be used, and where. The serialised shape is a contract.</summary>
/// <param name="Line">Counted from 1, as an editor or a spreadsheet shows it.</param>
/// <param name="Column">The header as the file spells it, or the key of a setting.</param>
internal sealed record Problem(string Cause, string? File = null, int? Line = null, string? Column = null)
{
    /// <summary>The place and the cause in one sentence.</summary>
    public string Message
    {
        get
        {
            string?[] place =
            [
                File is null ? null : Prose.Printable(File),
                Line is null ? null : $"line {Line}",
                Column is null || Line is null ? null : $"column {Prose.Quote(Column)}",
            ];
            string where = string.Join(", ", place.OfType<string>());
            return where.Length == 0 ? Cause : $"{where}: {Cause}";
        }
    }
}
