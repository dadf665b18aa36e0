namespace RailFunctions.Core.Mechanics.Vehicle;

/// <summary>
/// The vertical motion of one side of a bogie: two wheels on the track's springs, half the frame bouncing and pitching
/// on the primary suspension, and its share of the body on the secondary. The two sides apart stand in for roll.
/// </summary>
internal sealed class Ride(Bogie bogie)
{
    private const double TrackNPerMm = 80_000,
        TrackDamping = 100,
        PrimaryNPerMm = 1100,
        PrimaryDamping = 12,
        BodyHz = 1.1,
        BodyDampingRatio = 0.25;

    /// <summary>Of the frame, as a share of half the wheelbase.</summary>
    private const double Gyration = 0.65;

    // Heights above rest, and their rates. The frame is held by its heights over the two wheels.
    private readonly (double At, double Rate)[] wheels = new (double, double)[2],
        frame = new (double, double)[2];
    private readonly double[] rails = new double[2];
    private (double At, double Rate) body;

    /// <summary>Each wheel's load. Zero while it is off the rail.</summary>
    public double[] LoadsN { get; } = new double[2];

    public void Step(double seconds, double steadyLoadN, double leadingRailMm, double trailingRailMm)
    {
        double bodyT = bogie.BodyT / 2,
            frequency = Math.Tau * BodyHz;
        double secondary =
            bodyT
            * frequency
            * (
                frequency * ((frame[0].At + frame[1].At) / 2 - body.At)
                + 2 * BodyDampingRatio * ((frame[0].Rate + frame[1].Rate) / 2 - body.Rate)
            );
        Span<double> primary = stackalloc double[2];
        for (int at = 0; at < 2; at++)
        {
            double rail = at == 0 ? leadingRailMm : trailingRailMm;
            LoadsN[at] = Math.Max(
                0,
                steadyLoadN
                    + TrackNPerMm * (rail - wheels[at].At)
                    + TrackDamping * ((rail - rails[at]) / seconds - wheels[at].Rate)
            );
            (rails[at], primary[at]) = (
                rail,
                PrimaryNPerMm * (wheels[at].At - frame[at].At) + PrimaryDamping * (wheels[at].Rate - frame[at].Rate)
            );
            Advance(ref wheels[at], (LoadsN[at] - steadyLoadN - primary[at]) / (Bogie.WheelsetT / 2));
        }

        double bounce = (primary[0] + primary[1] - secondary) / (Bogie.FrameT / 2),
            pitch = (primary[0] - primary[1]) / (Gyration * Gyration * Bogie.FrameT / 2);
        Advance(ref frame[0], bounce + pitch);
        Advance(ref frame[1], bounce - pitch);
        Advance(ref body, secondary / bodyT);

        void Advance(ref (double At, double Rate) mass, double acceleration) =>
            mass.At += seconds * (mass.Rate += seconds * acceleration);
    }
}
