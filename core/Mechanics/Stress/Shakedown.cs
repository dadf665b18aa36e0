using RailFunctions.Core.Mechanics.Contact;

namespace RailFunctions.Core.Mechanics.Stress;

/// <summary>Von Mises's yield surface with linear kinematic hardening.</summary>
/// <param name="HardeningMpa">The slope of stress against plastic strain in tension.</param>
internal readonly record struct Plasticity(double YieldMpa, double HardeningMpa);

/// <summary>
/// The state that repeated passes settle into. In a pass each point follows the elastic strain and yields where it
/// must. After it the section finds its equilibrium with the new plastic strain, which gives the residual stress.
/// </summary>
/// <param name="Residual">At each point.</param>
/// <param name="Overstress">
/// The share by which the last cycle still passes the yield stress: none in elastic shakedown.
/// </param>
internal sealed record Shakedown(Tensor[] Residual, double Overstress)
{
    private const int MostPasses = 150;

    /// <summary>Passes end when no plastic strain changes by more than this much of the yield strain.</summary>
    private const double Settled = 2e-3;

    /// <param name="section">Asked for only if anything yields.</param>
    public static Shakedown Of(Tensor[][] cycles, Func<ResidualStress> section, Steel steel, Plasticity plasticity)
    {
        double radius = Math.Sqrt(2.0 / 3) * plasticity.YieldMpa,
            elastic = 2 * steel.ShearModulusMpa,
            hardening = 2 * plasticity.HardeningMpa / 3;
        Tensor[][] deviators = Array.ConvertAll(cycles, cycle => Array.ConvertAll(cycle, stress => stress.Deviator()));
        double[] reaches = Array.ConvertAll(deviators, cycle => Reach(cycle, default));
        (Tensor[] plastic, Tensor[] residual, ResidualStress? solver) = (
            new Tensor[cycles.Length],
            new Tensor[cycles.Length],
            null
        );
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double change = 0;
            for (int point = 0; point < cycles.Length; point++)
            {
                Tensor offset = Offset(point),
                    gained = reaches[point] + Math.Sqrt(offset.Dot(offset)) > radius
                        ? Pass(deviators[point], offset)
                        : default;
                (plastic[point], change) = (
                    plastic[point] + gained,
                    Math.Max(change, elastic * Math.Sqrt(gained.Dot(gained)))
                );
            }

            if (change < Settled * radius)
            {
                break;
            }

            (solver ??= section()).Solve(plastic, residual);
        }

        return new Shakedown(
            residual,
            Math.Max(0, deviators.Select((cycle, point) => Reach(cycle, Offset(point))).Max() / radius - 1)
        );

        // The residual stress, seen from the middle of the yield surface.
        Tensor Offset(int point) => residual[point].Deviator() - hardening * plastic[point];

        // By radial return.
        Tensor Pass(Tensor[] cycle, Tensor start)
        {
            Tensor offset = start;
            foreach (ref readonly Tensor stress in cycle.AsSpan())
            {
                Tensor trial = stress + offset;
                if (trial.Dot(trial) is double square && square > radius * radius)
                {
                    offset -= (1 - radius / Math.Sqrt(square)) * trial;
                }
            }

            return 1 / (elastic + hardening) * (start - offset);
        }
    }

    private static double Reach(Tensor[] cycle, Tensor offset)
    {
        double most = 0;
        foreach (ref readonly Tensor stress in cycle.AsSpan())
        {
            Tensor shifted = stress + offset;
            most = double.MaxNative(most, shifted.Dot(shifted));
        }

        return Math.Sqrt(most);
    }
}
