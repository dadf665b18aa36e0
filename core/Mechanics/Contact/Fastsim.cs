namespace RailFunctions.Core.Mechanics.Contact;

/// <summary>The wheel's rigid slip over the rail, as a share of the speed, at the contact point.</summary>
/// <param name="X">Positive forwards.</param>
/// <param name="Y">Positive towards the field side.</param>
/// <param name="SpinPerMm">About the normal that points into the rail. A coned wheel's own is negative.</param>
internal readonly record struct Creepage(double X, double Y, double SpinPerMm)
{
    public (double X, double Y) At(double x, double y) => (X - SpinPerMm * y, Y + SpinPerMm * x);
}

/// <summary>One cell of a rolling contact.</summary>
/// <param name="TractionXMpa">On the wheel. The rail gets the opposite.</param>
/// <param name="Slip">The size of the rigid slip where the cell slips, and zero where it sticks.</param>
internal readonly record struct ContactCell(
    double X,
    double S,
    double LengthMm,
    double WidthMm,
    double PressureMpa,
    double TractionXMpa,
    double TractionYMpa,
    double Slip
)
{
    public double AreaMm2 => LengthMm * WidthMm;

    /// <summary>Load times sliding for each mm rolled, which Archard's law turns into wear.</summary>
    public double SlidingLoadN => PressureMpa * AreaMm2 * Slip;
}

/// <summary>A patch with its tractions.</summary>
internal sealed record RollingContact(Patch Patch, ContactCell[] Cells)
{
    public double ForceXN => Cells.Sum(cell => cell.TractionXMpa * cell.AreaMm2);

    public double ForceYN => Cells.Sum(cell => cell.TractionYMpa * cell.AreaMm2);

    public double SlipShare => Cells.Sum(cell => cell.Slip > 0 ? cell.AreaMm2 : 0) / Patch.AreaMm2;
}

/// <summary>
/// Kalker's simplified theory (1982): along each strip the traction builds up from the leading edge, as in a brush,
/// until friction caps it. The brush is as soft as makes small creepages give the forces of the linear theory.
/// </summary>
internal static class Fastsim
{
    public static RollingContact Solve(Patch patch, Creepage creepage, double friction, Steel steel)
    {
        double flexibility = Flexibility(patch, creepage, steel),
            centre = patch.Centre;

        // A brush needs a parabolic bound to get the slip zone right, and that is the square of Hertz's pressure.
        double boundPerSquare =
            friction * patch.ForceN / patch.Strips.Sum(strip => strip.CellAreaMm2 * strip.PressuresMpa.Sum(p => p * p));
        List<ContactCell> cells = new(patch.Strips.Sum(strip => strip.PressuresMpa.Length));
        foreach (PatchStrip strip in patch.Strips)
        {
            (double qx, double qy) = (0, 0);
            Creepage own = creepage with { X = creepage.X + strip.CurvatureSlip };
            for (int cell = 0; cell < strip.PressuresMpa.Length; cell++)
            {
                double x = strip.X(cell),
                    y = strip.S - centre,
                    pressure = strip.PressuresMpa[cell];
                double step = cell == 0 ? strip.CellLengthMm / 2 : strip.CellLengthMm;
                (double slipX, double slipY) = own.At(x + step / 2, y);
                (qx, qy) = (qx - slipX * step / flexibility, qy - slipY * step / flexibility);
                double excess = Math.Sqrt(qx * qx + qy * qy) / (boundPerSquare * pressure * pressure);
                (qx, qy) = excess > 1 ? (qx / excess, qy / excess) : (qx, qy);
                (slipX, slipY) = own.At(x, y);
                double slip = excess > 1 ? Math.Sqrt(slipX * slipX + slipY * slipY) : 0;
                cells.Add(new ContactCell(x, strip.S, strip.CellLengthMm, strip.WidthMm, pressure, qx, qy, slip));
            }
        }

        return new RollingContact(patch, [.. cells]);
    }

    /// <summary>
    /// Kalker's three flexibilities, each weighted by the square of its creepage. One keeps full slip true.
    /// </summary>
    private static double Flexibility(Patch patch, Creepage creepage, Steel steel)
    {
        (double a, double b) = patch.EquivalentEllipse();
        var c = KalkerCoefficients.For(a / b, steel.PoissonRatio);
        double x = creepage.X * creepage.X + 1e-30,
            y = creepage.Y * creepage.Y,
            spin = creepage.SpinPerMm * creepage.SpinPerMm * a * b;
        return a
            / steel.ShearModulusMpa
            * (x * 8 / (3 * c.C11) + y * 8 / (3 * c.C22) + spin * Math.PI * Math.Sqrt(a / b) / (4 * c.C23))
            / (x + y + spin);
    }
}
