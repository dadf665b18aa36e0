using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;

namespace RailFunctions.Core;

/// <summary>The product's two dialects of JSON.</summary>
internal static class Json
{
    /// <summary>For whatever users see or store. It throws on NaN and infinity, so none can leave.</summary>
    public static JsonSerializerOptions Public { get; } = Create();

    public static JsonSerializerOptions Indented { get; } = new(Public) { WriteIndented = true, NewLine = "\n" };

    /// <summary>For what one stage hands to the next, where an endless life is infinity.</summary>
    public static JsonSerializerOptions BetweenStages { get; } =
        new(Public) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals, IncludeFields = true };

    public static string Key(string propertyName) => JsonNamingPolicy.CamelCase.ConvertName(propertyName);

    public static string Word(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static JsonSerializerOptions Create() =>
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
            TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
        };
}
