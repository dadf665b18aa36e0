namespace RailFunctions.Core.Mechanics.Contact;

/// <summary>The elasticity that wheel and rail share. Mechanics works in N, mm and MPa throughout.</summary>
internal readonly record struct Steel(double YoungsModulusMpa, double PoissonRatio)
{
    public double ShearModulusMpa => YoungsModulusMpa / (2 * (1 + PoissonRatio));

    /// <summary>E*, of the two bodies together.</summary>
    public double ContactModulusMpa => YoungsModulusMpa / (2 * (1 - PoissonRatio * PoissonRatio));
}
