using System.Security.Cryptography;
using System.Text.Json;

namespace RailFunctions.Core.Measurements;

/// <summary>The settings that settle what a file leaves open. Stored with each file: the shape is a contract.</summary>
internal sealed record ReadingOptions
{
    /// <summary>The target, in <see cref="Columns"/>, that leaves a column unread.</summary>
    public const string Ignore = "ignore";

    public static ReadingOptions None { get; } = new();

    /// <summary>A file's own headers, each with the header to read it as.</summary>
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    public string? Encoding { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The sheet to read where a workbook has several with measurements.</summary>
    public string? Sheet { get; init; }

    /// <summary>The same for options that are the same, which record equality can't tell of a dictionary.</summary>
    public string Fingerprint() =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(this, Json.Public)), 0, 16);
}

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

internal enum DecimalMark
{
    Point,
    Comma,
}
