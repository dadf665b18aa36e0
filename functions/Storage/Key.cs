using System.Security.Cryptography;
using System.Text;

namespace RailFunctions.Functions.Storage;

/// <summary>A record's place in its table. How keys are made is part of the stored format.</summary>
internal readonly record struct Key(string Partition, string Row)
{
    /// <summary>
    /// A key for any name: its start in plain letters, so that keys sort and read like names, and a hash of the whole,
    /// so that no two names share one and no user's text reaches a query or a path.
    /// </summary>
    public static string For(string name) =>
        string.Concat(name.Take(48).Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '_'))
        + "-"
        + Hash(name);

    /// <summary>128 bits of SHA-256.</summary>
    public static string Hash(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 16);

    public static bool IsHash(string text) => text.Length == 32 && text.All(char.IsAsciiHexDigitLower);
}
