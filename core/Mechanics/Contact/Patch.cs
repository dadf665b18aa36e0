namespace RailFunctions.Core.Mechanics.Contact;

/// <summary>A row of cells along the direction of rolling.</summary>
/// <param name="S">Its middle, along the rail's outline.</param>
/// <param name="PressuresMpa">From the leading edge to the trailing one, which lie equally far from x = 0.</param>
internal sealed record PatchStrip(double S, double WidthMm, double CellLengthMm, double[] PressuresMpa)
{
    /// <summary>
    /// Longitudinal slip that spin doesn't cover, because the wheel's profile is curved and not a cone.
    /// </summary>
    public double CurvatureSlip { get; init; }

    public double CellAreaMm2 => WidthMm * CellLengthMm;

    public double ForceN => CellAreaMm2 * PressuresMpa.Sum();

    /// <summary>The middle of a cell. Positive is ahead.</summary>
    public double X(int cell) => ((PressuresMpa.Length - 1) / 2.0 - cell) * CellLengthMm;

    /// <summary>A strip whose pressure is half an ellipse.</summary>
    public static PatchStrip Elliptical(double s, double widthMm, double halfLengthMm, double peakMpa, int cells)
    {
        double[] pressures = new double[cells];
        for (int cell = 0; cell < cells; cell++)
        {
            double x = (2 * cell + 1.0) / cells - 1;
            pressures[cell] = peakMpa * Math.Sqrt(1 - x * x);
        }

        return new PatchStrip(s, widthMm, 2 * halfLengthMm / cells, pressures);
    }
}

/// <summary>The area of contact and the pressure on it.</summary>
internal sealed record Patch(PatchStrip[] Strips)
{
    /// <summary>
    /// Strips across a patch, and cells along each, where a model is free to choose. Odd, so that one is central.
    /// </summary>
    public const int Cells = 41;

    /// <summary>
    /// The contact point: the centre of pressure, along the rail's outline. Creepages are taken there.
    /// </summary>
    public double Centre => Strips.Sum(strip => strip.S * strip.ForceN) / ForceN;

    public double AreaMm2 => Strips.Sum(strip => strip.CellAreaMm2 * strip.PressuresMpa.Length);

    public double ForceN => Strips.Sum(strip => strip.ForceN);

    public double MaxPressureMpa => Strips.Max(strip => strip.PressuresMpa.Max());

    /// <summary>The semi-axes of the ellipse with the same area and the same ratio of length to width.</summary>
    public (double A, double B) EquivalentEllipse()
    {
        double ratio =
            Strips.Max(strip => strip.CellLengthMm * strip.PressuresMpa.Length) / Strips.Sum(strip => strip.WidthMm);
        return (Math.Sqrt(AreaMm2 / Math.PI * ratio), Math.Sqrt(AreaMm2 / Math.PI / ratio));
    }

    /// <summary>
    /// As steel that flows would carry it: with no pressure above a cap, on an area grown to keep the force.
    /// </summary>
    public Patch Capped(double capMpa)
    {
        PatchStrip[] cut =
        [
            .. Strips.Select(strip =>
                strip with
                {
                    PressuresMpa = Array.ConvertAll(strip.PressuresMpa, p => Math.Min(p, capMpa)),
                }
            ),
        ];
        (double growth, double centre) = (Math.Sqrt(ForceN / cut.Sum(strip => strip.ForceN)), Centre);
        return new Patch([
            .. cut.Select(strip =>
                strip with
                {
                    S = centre + growth * (strip.S - centre),
                    WidthMm = growth * strip.WidthMm,
                    CellLengthMm = growth * strip.CellLengthMm,
                }
            ),
        ]);
    }

    /// <summary>With the pressure scaled so that the cells add up to exactly this force.</summary>
    public Patch Carrying(double forceN)
    {
        double scale = forceN / ForceN;
        return this with
        {
            Strips =
            [
                .. Strips.Select(strip =>
                    strip with
                    {
                        PressuresMpa = Array.ConvertAll(strip.PressuresMpa, p => scale * p),
                    }
                ),
            ],
        };
    }
}

internal enum NormalContact
{
    Hertz,
    KikPiotrowski,
    Exact,
}

internal static class NormalContactModels
{
    public static Patch Solve(this NormalContact model, FlatGap gap, double forceN, Steel steel) =>
        model switch
        {
            NormalContact.Hertz => Hertz.On(gap, forceN, steel),
            NormalContact.KikPiotrowski => KikPiotrowski.Solve(gap, forceN, steel),
            _ => HalfSpaceContact.Solve(gap, forceN, steel),
        };
}
