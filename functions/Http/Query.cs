using System.Globalization;
using Microsoft.AspNetCore.Http;
using RailFunctions.Core;
using RailFunctions.Core.Measurements;

namespace RailFunctions.Functions.Http;

/// <summary>A request's query parameters, checked.</summary>
internal static class Query
{
    public static int Limit(this HttpRequest request) => request.Number("limit", 1, 1000) ?? 100;

    public static int? Number(this HttpRequest request, string name, int least, int most) =>
        !request.Query.TryGetValue(name, out var text) ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= least && number <= most ? number
        : throw new InputException($"The parameter '{name}' must be a whole number from {least} to {most}.");

    public static string? Choice(this HttpRequest request, string name, params string[] choices) =>
        !request.Query.TryGetValue(name, out var text) ? null
        : choices.Contains(text.ToString()) ? text.ToString()
        : throw new InputException($"The parameter '{name}' must be {Prose.List(choices, "or")}.");
}
