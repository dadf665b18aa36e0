using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization;
using RailFunctions.Core.Measurements;
using RailFunctions.Core.Statistics.Sampling;

namespace RailFunctions.Core.Analyses.Settings;

/// <summary>
/// An uncertain value as users write it: a number, or a normal, truncated, uniform or mixed distribution.
/// </summary>
internal sealed record DistributionSetting
{
    public double? Mean { get; init; }

    [Range(0, 1e10)]
    public double? Sd { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }

    public IReadOnlyList<WeightedNormal>? Mixture { get; init; }

    /// <exception cref="InputException">The keys make no distribution together.</exception>
    public Distribution Build(string key)
    {
        (double least, double most) = (Min ?? double.NegativeInfinity, Max ?? double.PositiveInfinity);
        Distribution? built = (Mean, Sd, Mixture) switch
        {
            _ when least > most => null,
            (double mean, null or 0, null) => mean >= least && mean <= most ? Distribution.Fixed(mean) : null,
            (null, null, null) when double.IsFinite(most - least) => least < most
                ? new Uniform(least, most)
                : Distribution.Fixed(least),
            (double mean, double sd, null) => new NormalMixture([(1, mean, sd)], least, most),
            (null, null, [_, ..] parts) when parts.All(part => part is { Mean: not null, Sd: > 0 }) =>
                new NormalMixture(parts.Select(part => (part.Weight, part.Mean!.Value, part.Sd)), least, most),
            _ => null,
        };
        return built is not (null or NormalMixture { Kept: < 1e-6 })
            ? built
            : throw new InputException(
                $"The setting {Prose.Quote(key)} must be a number, or have mean and sd, min and max, or a mixture of "
                    + "means and sds. "
                    + "Where min and max cut a distribution off, they must leave some of it."
            );
    }
}

internal sealed record WeightedNormal
{
    [Range(0, 1e6)]
    public double Weight { get; init; } = 1;

    public double? Mean { get; init; }

    [Range(0, 1e10)]
    public double Sd { get; init; }
}

/// <summary>Lets a plain number stand for a distribution with no spread.</summary>
internal sealed class NumberOrDistribution : JsonConverter<DistributionSetting>
{
    public override DistributionSetting? Read(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    ) =>
        reader.TokenType == JsonTokenType.Number
            ? new() { Mean = reader.GetDouble() }
            : JsonSerializer.Deserialize<DistributionSetting>(ref reader, options);

    public override void Write(Utf8JsonWriter writer, DistributionSetting value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value, options);
}
