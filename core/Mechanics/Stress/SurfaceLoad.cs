using RailFunctions.Core.Mechanics.Contact;

namespace RailFunctions.Core.Mechanics.Stress;

/// <summary>Pressure and traction on the rail, even over each cell of a lattice, row by row across the rail.</summary>
/// <param name="Along">The cells in a row, with x rising. <paramref name="Across"/> is the number of rows.</param>
internal sealed record SurfaceLoad(int Along, int Across, double LengthMm, double WidthMm)
{
    public double[] PressureMpa { get; } = new double[Along * Across];

    public double[] TractionXMpa { get; } = new double[Along * Across];

    public double[] TractionYMpa { get; } = new double[Along * Across];

    /// <summary>
    /// Shares each cell of a contact between those of the lattice that it lies over. No force is lost at the edges.
    /// </summary>
    /// <param name="centreMm">Where the lattice's middle lies along the rail's outline.</param>
    public SurfaceLoad Under(RollingContact contact, double centreMm)
    {
        foreach (ContactCell cell in contact.Cells)
        {
            (double x, double length) = (cell.X / LengthMm + Along / 2.0, cell.LengthMm / LengthMm / 2);
            (double y, double width) = ((cell.S - centreMm) / WidthMm + Across / 2.0, cell.WidthMm / WidthMm / 2);
            for (int row = (int)Math.Floor(y - width); row < y + width; row++)
            {
                for (int column = (int)Math.Floor(x - length); column < x + length; column++)
                {
                    double share =
                        (Math.Min(y + width, row + 1) - Math.Max(y - width, row))
                        * (Math.Min(x + length, column + 1) - Math.Max(x - length, column));
                    int at = Math.Clamp(row, 0, Across - 1) * Along + Math.Clamp(column, 0, Along - 1);
                    PressureMpa[at] += share * cell.PressureMpa;
                    TractionXMpa[at] -= share * cell.TractionXMpa;
                    TractionYMpa[at] -= share * cell.TractionYMpa;
                }
            }
        }

        return this;
    }
}
