using System.Numerics;
using RailFunctions.Core.Statistics;
using Lanes = System.Numerics.Vector<double>;

namespace RailFunctions.Core.Settlement.Laws;

/// <summary>
/// The paper's class M₀: equations 2 and 3 over many cycles at once. Compaction raises the critical stress, and so
/// slows itself. In c = p_cs / p_cs,initial the growth is nearly even, so one Runge-Kutta step spans a fifth of a
/// decade of cycles, and equation 23 gives the volumetric strain exactly, as λ ln c / (1 + e₀).
/// </summary>
internal sealed class ElastoPlasticLaw(SettlementSettings settings) : GrowthLaw
{
    private const int Alpha = 0,
        MinusBeta = 1,
        Hardening = 2;

    /// <summary>The first cycles differ too much from one another to be taken as a continuum.</summary>
    private const int SingleCycles = 6;

    private const double LongestLogStep = 0.5;

    private readonly LoadCycle cycle = new(settings);
    private readonly double volumetricPerLog = settings.Ballast.Lambda / (1 + settings.Ballast.InitialVoidRatio);

    public override IReadOnlyList<(string Name, Prior Prior)> Parameters { get; } =
    [("alpha", Prior.LogNormal(30, 2)), ("minusBeta", Prior.LogNormal(0.6, 0.6))];

    public override int Memory => 1;

    public override Increment Between(double fromAge, double toAge)
    {
        Stride[] strides = [.. Strides(fromAge, toAge)];
        return slots =>
        {
            Lanes c = Lanes.One + slots[Hardening],
                axial = Lanes.Zero;
            foreach (Stride stride in strides)
            {
                // α Σ N^β over the stride, by the midpoint rule in ln N with its second-order term.
                Lanes power = (Lanes.One - slots[MinusBeta]) * stride.LogWidth;
                Lanes load =
                    slots[Alpha]
                    * stride.Cycles
                    * Vector.Exp(-slots[MinusBeta] * stride.LogCycle)
                    * (Lanes.One + power * power * (1.0 / 24));
                Lanes softness = Lanes.One / c,
                    k1 = load * stride.Hardening.At(softness);
                Lanes k2 = load * stride.Hardening.At(Lanes.One / (c + k1 * 0.5));
                Lanes k3 = load * stride.Hardening.At(Lanes.One / (c + 2 * k2 - Vector.MinNative(k1, 2 * k2)));
                Lanes next = c + (k1 + 4 * k2 + k3) * (1.0 / 6);
                Lanes volumetric = volumetricPerLog * Vector.Log(next * softness);
                axial +=
                    volumetric * (stride.Deviatoric.At(Lanes.One / Vector.SquareRoot(c * next)) + new Lanes(1.0 / 3)); // Equation 3
                c = next;
            }

            slots[Hardening] = c - Lanes.One;
            return axial;
        };
    }

    /// <summary>Cycle N lasts from age N − 1 to age N, so a fraction of a cycle has a meaning too.</summary>
    private IEnumerable<Stride> Strides(double from, double to)
    {
        while (from < Math.Min(to, SingleCycles))
        {
            double n = Math.Floor(from) + 1,
                end = Math.Min(to, n == 1 ? Math.Min(1, from + 0.25) : n);
            yield return Create(n, end - from, 0);
            from = end;
        }

        double logFrom = Math.Log(from + 0.5),
            logSpan = Math.Log(to + 0.5) - logFrom;
        int count = (int)Math.Ceiling(logSpan / LongestLogStep);
        for (int index = 0; index < count; index++)
        {
            double n = Math.Exp(logFrom + (index + 0.5) * logSpan / count);
            yield return Create(n, n * logSpan / count, logSpan / count);
        }
    }

    private Stride Create(double n, double cycles, double logWidth)
    {
        return new Stride(
            Math.Log(n),
            cycles,
            logWidth,
            new Chebyshev(softness => Strains(softness).Volumetric / (softness * volumetricPerLog), terms: 12),
            new Chebyshev(softness => Strains(softness).Deviatoric / Strains(softness).Volumetric, terms: 4)
        );

        (double Volumetric, double Deviatoric) Strains(double softness) =>
            cycle.Strains(n, cycle.InitialCriticalStress / softness);
    }

    /// <param name="Hardening">dc for α N^β = 1, against 1/c.</param>
    /// <param name="Deviatoric">Deviatoric over volumetric strain, against 1/c.</param>
    private sealed record Stride(
        double LogCycle,
        double Cycles,
        double LogWidth,
        Chebyshev Hardening,
        Chebyshev Deviatoric
    );
}
