using RailFunctions.Core.Mechanics.Contact;

namespace RailFunctions.Core.Mechanics.Vehicle;

/// <summary>One of a wheel's contacts, as an ellipse that grows with the cube root of its load.</summary>
/// <param name="Share">Of the wheel's vertical load.</param>
/// <param name="Sine">Of the contact angle.</param>
/// <param name="A">The semi-axis along the rail under 1 N. <paramref name="B"/> is the one across it.</param>
/// <param name="CreepX">G a b C11 under 1 N. The next two are G a b C22 and G (a b)^1.5 C23.</param>
internal readonly record struct Touch(
    double Share,
    double Sine,
    double Cosine,
    double RadiusMm,
    double A,
    double B,
    double CreepX,
    double CreepY,
    double CreepSpin
)
{
    public static Touch Between(in Touch a, in Touch b, double t) =>
        new(
            a.Share + t * (b.Share - a.Share),
            a.Sine + t * (b.Sine - a.Sine),
            a.Cosine + t * (b.Cosine - a.Cosine),
            a.RadiusMm + t * (b.RadiusMm - a.RadiusMm),
            a.A + t * (b.A - a.A),
            a.B + t * (b.B - a.B),
            a.CreepX + t * (b.CreepX - a.CreepX),
            a.CreepY + t * (b.CreepY - a.CreepY),
            a.CreepSpin + t * (b.CreepSpin - a.CreepSpin)
        );
}

/// <summary>
/// A wheel's tread and flange contacts against its lateral shift, for looking up. Each is a mean over the rail's
/// strips, weighted by how nearly they touch, so that it slides where a rigid contact would jump.
/// </summary>
internal sealed class ContactTable
{
    /// <summary>The rail and wheel give way sideways by this much for each unit of the contact's slope.</summary>
    public const double GiveMm = 1;

    private const double StepMm = 0.05,
        LeastShiftMm = -30;

    /// <summary>
    /// Weights that fall by e over this gap spread about as widely as the pressure under a loaded wheel.
    /// </summary>
    private const double SoftnessMm = 0.015;

    /// <summary>Strips where the wheel is steeper than this belong to the flange contact.</summary>
    private const double FlangeAngle = 0.5;

    private readonly Row[] rows;

    public ContactTable(WheelRailPair pair, Steel steel)
    {
        (Pair, Steel) = (pair, steel);
        List<(double At, Row Row)> rigid = [];
        double steepest = 0;
        for (
            double shift = LeastShiftMm;
            shift < 40;
            shift +=
                    shift < -12 ? 1
                    : rigid[^1].Row.IsNearFlange ? 0.02
                    : 0.1
        )
        {
            Row row = Measure(shift);
            if (steepest > 1.5 && row.Slope < steepest + 1e-4 && row.Tread.Share < 1e-3)
            {
                break;
            }

            steepest = Math.Max(steepest, row.Slope);
            rigid.Add((shift + GiveMm * steepest, row));
        }

        int next = 1;
        rows = new Row[(int)((rigid[^1].At - LeastShiftMm) / StepMm)];
        for (int index = 0; index < rows.Length; index++)
        {
            double at = LeastShiftMm + index * StepMm;
            next = rigid.FindIndex(next, each => each.At >= at);
            ((double from, Row a), (double to, Row b)) = (rigid[next - 1], rigid[next]);
            double t = Math.Max(0, (at - from) / (to - from));
            rows[index] = new Row(
                Touch.Between(a.Tread, b.Tread, t),
                Touch.Between(a.Flange, b.Flange, t),
                double.Lerp(a.RigidShiftMm, b.RigidShiftMm, t),
                false
            );
        }

        MostShiftMm = LeastShiftMm + (rows.Length - 1) * StepMm;
    }

    public WheelRailPair Pair { get; }

    public Steel Steel { get; }

    /// <summary>Here the flange is at its steepest, and past it the wheel would climb the rail.</summary>
    public double MostShiftMm { get; }

    public static bool IsOnFlange(Gap gap, int strip) => gap.Wheel.Angle(gap.Strips[strip].WheelYMm) > FlangeAngle;

    /// <param name="shiftMm">Positive moves the flange towards the rail.</param>
    public (Touch Tread, Touch Flange) At(double shiftMm)
    {
        (int row, double t) = Place(shiftMm);
        ref readonly Row a = ref rows[row],
            b = ref rows[row + 1];
        return (
            Touch.Between(a.Tread, b.Tread, t),
            b.Flange.Share + a.Flange.Share > 0 ? Touch.Between(a.Flange, b.Flange, t) : default
        );
    }

    /// <summary>The shift between the profiles themselves, once the give is taken off.</summary>
    public double RigidShiftMm(double shiftMm)
    {
        (int row, double t) = Place(shiftMm);
        return double.Lerp(rows[row].RigidShiftMm, rows[row + 1].RigidShiftMm, t);
    }

    private (int Row, double Share) Place(double shiftMm)
    {
        double place = Math.Clamp((shiftMm - LeastShiftMm) / StepMm, 0, rows.Length - 1.000001);
        return ((int)place, place - (int)place);
    }

    private Row Measure(double shiftMm)
    {
        Gap gap = Pair.Separation(shiftMm, 0);
        (Sums tread, Sums flange) = (default, default);
        bool isNearFlange = false;
        for (int index = 0; index < gap.Strips.Length; index++)
        {
            if (gap.Strips[index].VerticalMm - gap.LeastMm is < 0.5 and double clear)
            {
                double angle = gap.Wheel.Angle(gap.Strips[index].WheelYMm);
                isNearFlange |= angle > FlangeAngle;
                ref Sums sums = ref angle > FlangeAngle ? ref flange : ref tread;
                sums.Add(
                    Math.Exp(-clear / SoftnessMm),
                    angle,
                    gap.Strips[index].RadiusMm,
                    index * WheelRailPair.StripMm
                );
            }
        }

        double total = tread.Weight + flange.Weight;
        Touch onTread = Ellipse(tread.Weight > 0 ? tread : flange, tread.Weight / total);
        return new Row(
            onTread,
            Ellipse(flange.Weight > 0 ? flange : tread, flange.Weight / total),
            shiftMm,
            isNearFlange
        );
    }

    /// <summary>
    /// The weights of a gap B s² have the variance softness / 2B, which gives the curvature across the rail.
    /// </summary>
    private Touch Ellipse(Sums sums, double share)
    {
        (double sine, double cosine) = Math.SinCos(sums.Angle / sums.Weight);
        double radius = sums.Radius / sums.Weight,
            variance = sums.AlongSquared / sums.Weight - Math.Pow(sums.Along / sums.Weight, 2);
        var unit = Hertz.Solve(
            cosine / (2 * radius),
            Math.Min(SoftnessMm * cosine / (2 * Math.Max(variance, 1e-9)), 0.05),
            1,
            Steel
        );
        var c = KalkerCoefficients.For(unit.A / unit.B, Steel.PoissonRatio);
        double area = unit.A * unit.B,
            stiffness = Steel.ShearModulusMpa * area;
        return new Touch(
            share < 1e-6 ? 0 : share,
            sine,
            cosine,
            radius,
            unit.A,
            unit.B,
            stiffness * c.C11,
            stiffness * c.C22,
            stiffness * Math.Sqrt(area) * c.C23
        );
    }

    private readonly record struct Row(Touch Tread, Touch Flange, double RigidShiftMm, bool IsNearFlange)
    {
        public double Slope => Tread.Share * Tread.Sine / Tread.Cosine + Flange.Share * Flange.Sine / Flange.Cosine;
    }

    private record struct Sums(double Weight, double Angle, double Radius, double Along, double AlongSquared)
    {
        public void Add(double weight, double angle, double radius, double along) =>
            this = new(
                Weight + weight,
                Angle + weight * angle,
                Radius + weight * radius,
                Along + weight * along,
                AlongSquared + weight * along * along
            );
    }
}
