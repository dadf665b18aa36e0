using System.Text;

namespace RailFunctions.Core.Measurements;

/// <summary>
/// The names of assets and files: anything that survives as one segment of a URL and of a blob's path.
/// </summary>
internal static class Names
{
    public const int Longest = 200;

    /// <summary>Composes accents, so that a name typed on macOS is the same name as on Windows.</summary>
    /// <param name="what">"asset" or "file", for the message.</param>
    /// <exception cref="InputException">The name can't be used.</exception>
    public static string Checked(string name, string what) =>
        Fault(name) is string fault
            ? throw new InputException($"The {what} name {Prose.Quote(name)} {fault}.")
            : name.Normalize();

    /// <summary>What is wrong with a name, as the end of a sentence, or null.</summary>
    public static string? Fault(string name) =>
        name switch
        {
            "" => "is empty",
            { Length: > Longest } => $"is longer than {Longest} characters",
            _ when name.AsSpan().ContainsAny('/', '\\') || name.Contains("%2F", StringComparison.OrdinalIgnoreCase) =>
                "contains a slash",
            _ when name.EnumerateRunes().Any(rune => Rune.IsControl(rune) || rune.Value is >= 0xFFFD and <= 0xFFFF) =>
                "contains a control character or broken text",
            _ when name[^1] == '.' => "ends with a dot",
            _ when name.Trim().Length != name.Length => "starts or ends with a space",
            _ => null,
        };
}
