namespace RailFunctions.Functions.Storage;

/// <summary>
/// A note of work under way, or of a rejected file, so that either can be found without reading every record. It is
/// written before the record that it points to, which alone says how things stand. The serialised shape is stored.
/// </summary>
/// <param name="Name">A run's id, or a file's name.</param>
internal sealed record Watch(string Asset, string Name, DateTimeOffset Since, int Attempt = 0)
{
    public const string Runs = "run",
        Files = "file",
        Rejected = "rejected";

    public static Key OfRun(string id, int attempt) => new(Runs, $"{id}-{attempt}");

    public static Key OfFile(string partition, string asset, string file) =>
        new(partition, Key.Hash($"{asset}/{file}"));
}
