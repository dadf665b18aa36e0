using RailFunctions.Core.Analyses;
using RailFunctions.Core.Analyses.Settings;
using RailFunctions.Core.Measurements;
using RailFunctions.Core.Statistics.Sampling;

namespace RailFunctions.Core.RailWear;

/// <summary>
/// The distribution of each input: from the settings, or else as measured, or else from the paper's Table 1.
/// </summary>
/// <param name="Inputs">By index. Each bin has its own axle load and speed, and may have its own stiffness.</param>
internal sealed record Conditions(Distribution[] Inputs, double SpeedKmh, Caveats Caveats)
{
    public const double SoftestNPerM = 2.56e5,
        StiffestNPerM = 4e7,
        LeastFriction = 0.02,
        MostFriction = 0.6;

    public static Conditions From(RunContext run)
    {
        (var settings, Surveys surveys, var caveats) = (
            run.Settings<RailWearSettings>(),
            run.Once(Surveys.From),
            new Caveats(run)
        );
        Distribution[] inputs = [.. WearInput.All.Select(_ => Distribution.Fixed(0))];
        inputs[WearInput.Radius] = Distribution.Fixed(settings.CurveRadiusM);
        Choose(
            WearInput.Depth,
            settings.VerticalWearMm,
            surveys.DepthsMm,
            new()
            {
                Mean = 6,
                Sd = 2,
                Min = 0,
                Max = 12,
            }
        );
        Choose(
            WearInput.Cant,
            settings.CantMm,
            surveys.CantsMm,
            new()
            {
                Mean = 100,
                Sd = 3,
                Min = 90,
                Max = 110,
            }
        );
        Choose(
            WearInput.Hardness,
            settings.HardnessHb,
            surveys.HardnessesHb,
            new()
            {
                Mean = 289,
                Sd = 14.45,
                Min = 260,
                Max = 340,
            }
        );
        Choose(
            WearInput.Friction,
            settings.Friction,
            [.. run.Tables(Kind.Friction).SelectMany(table => table.Values[Columns.Friction])],
            new()
            {
                Mean = 0.3,
                Sd = 0.1,
                Min = LeastFriction,
                Max = MostFriction,
            }
        );
        inputs[WearInput.StiffnessX] = settings.StiffnessXNPerM?.Build(WearInput.StiffnessX.Key)
            ?? new Uniform(SoftestNPerM, StiffestNPerM);
        inputs[WearInput.StiffnessY] = settings.StiffnessYNPerM?.Build(WearInput.StiffnessY.Key)
            ?? new Uniform(SoftestNPerM, StiffestNPerM);

        // The paper's speed, unless the curve would then lack over 100 mm of cant.
        double allowed = Math.Sqrt(
            settings.CurveRadiusM * (Math.Max(0, inputs[WearInput.Cant].Moments.Mean) + 100) / 11.8
        );
        return new Conditions(inputs, settings.SpeedKmh ?? Math.Min(120, Math.Round(allowed)), caveats);

        void Choose(WearInput input, DistributionSetting? given, double[] measured, DistributionSetting paper)
        {
            inputs[input] = given?.Build(input.Key)
                ?? (measured.Length > 0 ? new Empirical(measured) : paper.Build(input.Key));
            if (given is null && measured.Length == 0)
            {
                caveats.Assume(
                    $"The {input.Label} isn't measured. It is taken as {Prose.Number(paper.Mean!.Value)} ± "
                        + $"{Prose.Number(paper.Sd!.Value)}, "
                        + $"as in the paper's Table 1 (setting {input.Key})."
                );
            }
        }
    }
}
