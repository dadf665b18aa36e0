using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using RailFunctions.Core.Measurements;
using RailFunctions.Core.Measurements.Headers;
using RailFunctions.Core.Measurements.Rows;
using RailFunctions.Core.Planning;

namespace RailFunctions.Core.Analyses.Settings;

/// <summary>The settings that someone gave, without the defaults. Immutable, and laid over one another.</summary>
internal sealed class SettingsLayer
{
    private const string SeedKey = "seed";

    private static readonly Dictionary<string, PropertyInfo> ReadingKeys = SettingsCheck
        .Properties(typeof(ReadingOptions))
        .ToDictionary(property => Json.Key(property.Name));

    /// <summary>Keeps its nulls, which undo what a lower layer set.</summary>
    private readonly JsonElement json;

    private SettingsLayer(JsonObject values)
    {
        json = JsonSerializer.SerializeToElement(values);
        Seed = values[SeedKey]?.Deserialize<long>() ?? 1;
    }

    public static SettingsLayer Empty { get; } = new([]);

    public long Seed { get; }

    public ReadingOptions Reading => Given().Deserialize<ReadingOptions>(Json.Public)!;

    public NetworkSettings Network => (NetworkSettings)Section(NetworkSettings.Section, typeof(NetworkSettings));

    /// <summary>The keys that stand outside every analysis's section.</summary>
    public static IEnumerable<string> GeneralKeys => ReadingKeys.Keys.Prepend(SeedKey);

    private static IEnumerable<(string Name, Type Type)> Sections =>
        Catalogue
            .All.Select(analysis => (analysis.Name, analysis.SettingsType))
            .Append((NetworkSettings.Section, typeof(NetworkSettings)));

    /// <exception cref="InputException">A key is unknown, or its value can't be used.</exception>
    public static SettingsLayer Checked(JsonObject given)
    {
        var check = new SettingsCheck();
        var values = new JsonObject();
        foreach ((string key, JsonNode? value) in given)
        {
            // A section goes by its analysis's name, "wheel-wear", or by that in camel case.
            (string? section, Type? type) = Sections.FirstOrDefault(each =>
                each.Name == key || each.Name == JsonNamingPolicy.KebabCaseLower.ConvertName(Json.Key(key))
            );
            type ??= key == SeedKey ? typeof(long) : ReadingKeys.GetValueOrDefault(key)?.PropertyType;
            if (type is null)
            {
                RefuseUnknown(check, key);
            }
            else if (values.TryAdd(section ?? key, value?.DeepClone()))
            {
                check.Value(key, value, type);
            }
            else
            {
                check.Refuse(key, "is given twice");
            }
        }

        if (check.Problems.Count == 0)
        {
            CheckReading(check, new SettingsLayer(values).Reading);
        }

        return check.Problems.Count == 0
            ? new SettingsLayer(values)
            : throw new InputException([.. check.Problems.Take(20)]);
    }

    /// <summary>Takes back what <see cref="ToJson"/> gave, which was checked when it came in.</summary>
    public static SettingsLayer Stored(JsonElement? json) =>
        json is JsonElement stored ? new(JsonObject.Create(stored)!) : Empty;

    public JsonElement ToJson() => json;

    /// <summary>This layer's values where it has them, key by key, and otherwise those of the lower one.</summary>
    public SettingsLayer Over(SettingsLayer lower) =>
        new(Merge(JsonObject.Create(lower.json)!, JsonObject.Create(json)!));

    /// <summary>
    /// Only what bears on one analysis's numbers, with the keys in order, so that it can identify a run.
    /// </summary>
    public SettingsLayer Only(Analysis analysis) =>
        new(
            new JsonObject
            {
                [SeedKey] = Seed,
                [analysis.Name] = Given()[analysis.Name]?.DeepClone() ?? new JsonObject(),
            }
        );

    public bool Sets(Analysis analysis, string key) => Given()[analysis.Name]?[key] is not null;

    /// <summary>The analysis's settings record, with defaults for whatever isn't given.</summary>
    public object For(Analysis analysis) => Section(analysis.Name, analysis.SettingsType);

    public JsonObject InEffect(Analysis analysis) =>
        new() { [SeedKey] = Seed, [analysis.Name] = JsonSerializer.SerializeToNode(For(analysis), Json.Public) };

    private static JsonObject Merge(JsonObject lower, JsonObject upper)
    {
        foreach ((string key, JsonNode? value) in upper)
        {
            lower[key] = (lower[key], value) is (JsonObject below, JsonObject above)
                ? Merge(below.DeepClone().AsObject(), above)
                : value?.DeepClone();
        }

        return lower;
    }

    private static JsonNode? Tidy(JsonNode? node) =>
        node switch
        {
            JsonObject members => new JsonObject(
                members
                    .Where(each => each.Value is not null)
                    .OrderBy(each => each.Key, StringComparer.Ordinal)
                    .Select(each => KeyValuePair.Create(each.Key, Tidy(each.Value)))
            ),
            JsonArray items => new JsonArray([.. items.Select(Tidy)]),
            _ => node?.DeepClone(),
        };

    private static void RefuseUnknown(SettingsCheck check, string key)
    {
        string[] homes =
        [
            .. Sections
                .Where(each => SettingsCheck.Properties(each.Type).Any(property => Json.Key(property.Name) == key))
                .Select(each => $"\"{each.Name}\""),
        ];
        if (homes.Length > 0)
        {
            check.Refuse(key, $"belongs inside the section {Prose.List(homes, "or")}");
        }
        else
        {
            check.RefuseUnknown("", key, GeneralKeys.Concat(Sections.Select(each => each.Name)));
        }
    }

    private static void CheckReading(SettingsCheck check, ReadingOptions reading)
    {
        if (reading.Encoding is string name && TextEncoding.Named(name) is null)
        {
            check.Refuse("encoding", $"must be an encoding such as windows-1252, big5 or gbk, not {Prose.Quote(name)}");
        }

        foreach ((string header, string target) in reading.Columns ?? new Dictionary<string, string>())
        {
            if (ColumnMapping.Fault(target) is string fault)
            {
                check.Refuse($"columns.{header}", fault);
            }
        }
    }

    private object Section(string name, Type type) =>
        (Given()[name] ?? new JsonObject()).Deserialize(type, Json.Public)!;

    private JsonObject Given() => Tidy(JsonObject.Create(json))!.AsObject();
}
