using System.Globalization;
using RailFunctions.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Dictionary<string, Func<Task>> benchmarks = new()
{
    ["large-file"] = LargeFile.RunAsync,
    ["million-passages"] = InboxToReport.MillionPassagesAsync,
};
if (args is not [string name] || !benchmarks.TryGetValue(name, out Func<Task>? run))
{
    Console.Error.WriteLine($"Name one benchmark: {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

await run();
return 0;
