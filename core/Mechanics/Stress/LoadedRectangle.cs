namespace RailFunctions.Core.Mechanics.Stress;

/// <summary>
/// The stress in an elastic half-space under a unit load on a rectangle. Boussinesq's and Cerruti's point solutions are
/// integrated over x and y in closed form, so a rectangle's stress is the alternating sum of these over its corners.
/// </summary>
internal readonly record struct LoadedRectangle(Tensor Pressure, Tensor TractionX, Tensor TractionY)
{
    /// <summary>2π times the integrals, at a point measured from a corner. Neither x nor y may be zero.</summary>
    public static LoadedRectangle Corner(double x, double y, double z, double poisson)
    {
        double r = Math.Sqrt(x * x + y * y + z * z),
            solid = Math.Atan(x * y / (z * r)),
            logX = Math.Log(r + x),
            logY = Math.Log(r + y);
        double overX = z / (r * (r + x)),
            overY = z / (r * (r + y)),
            shrink = 1 - 2 * poisson,
            spread = (2 * poisson + z / r) / (r + z);
        double turnX = 2 * Math.Atan(x / (r + y + z)),
            turnY = 2 * Math.Atan(y / (r + x + z));
        return new LoadedRectangle(
            new Tensor(
                shrink * turnX - 2 * poisson * solid - x * overY,
                shrink * turnY - 2 * poisson * solid - y * overX,
                x * overY + y * overX - solid,
                -shrink * Math.Log(r + z) - z / r,
                -z * overY,
                -z * overX
            ),
            Traction(x, y, logX, logY, overY),
            Traction(y, x, logY, logX, overX).Swapped()
        );

        Tensor Traction(double along, double across, double logAlong, double logAcross, double over) =>
            new(
                2 * logAcross + across * spread + z * over,
                2 * poisson * logAcross - across * spread,
                -z * over,
                logAlong - along * spread,
                -solid - along * over,
                -z / r
            );
    }
}
