using System.CommandLine;
using RailFunctions.Core;
using RailFunctions.Core.Analyses;
using RailFunctions.Core.Analyses.Settings;
using RailFunctions.Core.Measurements;

namespace RailFunctions.Cli.Commands;

/// <summary>The files that a command line names.</summary>
internal static class UserFiles
{
    public static Argument<string[]> Argument(string description) =>
        new("FILE") { Description = description, Arity = ArgumentArity.OneOrMore };

    public static Option<string> SettingsOption() =>
        new("--settings") { Description = "A JSON file of settings.", HelpName = "FILE" };

    /// <summary>Expands wildcards too, which Windows leaves to the program.</summary>
    public static SourceFile[] Open(IEnumerable<string> paths) => [.. paths.SelectMany(Expand).Select(Open)];

    /// <summary>
    /// A settings.json among the files counts as it does in the inbox, under the one named by --settings.
    /// </summary>
    public static SettingsLayer Settings(IEnumerable<SourceFile> files, string? path) =>
        files
            .Where(file => SettingsText.IsSettings(file.Name))
            .Concat(Open(path is null ? [] : [path]))
            .Aggregate(SettingsLayer.Empty, (lower, file) =>
            {
                using Stream stream = file.Open();
                return SettingsText.Read(file.Name, stream).Over(lower);
            });

    public static IEnumerable<SourceFile> Measurements(IEnumerable<SourceFile> files) =>
        files.Where(file => !SettingsText.IsSettings(file.Name));

    private static IEnumerable<string> Expand(string path)
    {
        if (File.Exists(path))
        {
            return [path];
        }

        string folder = Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
        return
            path.AsSpan().ContainsAny('*', '?')
            && Directory.Exists(folder)
            && Directory.GetFiles(folder, Path.GetFileName(path)) is [_, ..] matches
            ? matches.Order(StringComparer.Ordinal)
            : throw new InputException(
                path.StartsWith('-') ? $"There is no option {Prose.Quote(path)}. Try 'railfn --help'."
                : Directory.Exists(path) ? $"{Prose.Printable(path)} is a folder. Name the files in it."
                : $"There is no file {Prose.Printable(path)}."
            );
    }

    private static SourceFile Open(string path)
    {
        // Shared for writing, because Excel keeps a file open for as long as it is on screen.
        FileStream Stream() => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);

        using FileStream probe = Stream();
        if (probe.CanSeek)
        {
            return new SourceFile(Path.GetFileName(path), Stream);
        }

        // A pipe can be read only once.
        using var copy = new MemoryStream();
        probe.CopyTo(copy);
        byte[] bytes = copy.ToArray();
        return new SourceFile(Path.GetFileName(path), () => new MemoryStream(bytes, writable: false));
    }
}
