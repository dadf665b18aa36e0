namespace RailFunctions.Core.Mechanics.Vehicle;

/// <summary>
/// A body in the plane of the track, measured from the design line: to the right, and nose to the right.
/// </summary>
internal readonly record struct Pose(double ShiftMm, double Yaw);

/// <summary>A force to the right, and a moment that turns the nose to the right.</summary>
internal readonly record struct Push(double ForceN, double MomentNmm);

/// <summary>The design of the track at one place, and the speed over it.</summary>
/// <param name="CurvaturePerMm">Positive in a curve to the right.</param>
/// <param name="CantMm">Positive lifts the left rail.</param>
internal readonly record struct Curve(double CurvaturePerMm, double CantMm, double SpeedMmPerS);

/// <summary>
/// A two-axle bogie under its share of the car body: the forces that steady curving and the run in time have in common.
/// Its units are N, mm, tonnes and seconds. Wheelset 0 leads.
/// </summary>
/// <param name="StiffnessXNPerMm">
/// Of one axle box's primary suspension. So is <paramref name="StiffnessYNPerMm"/>.
/// </param>
internal sealed record Bogie(
    BogieShape Shape,
    double AxleLoadT,
    double StiffnessXNPerMm,
    double StiffnessYNPerMm,
    double Friction
)
{
    public const double Gravity = 9806.65,
        WheelsetT = 1.5,
        FrameT = 2.5;

    /// <summary>The share of the car body that this bogie carries.</summary>
    public double BodyT => 2 * (AxleLoadT - WheelsetT) - FrameT;

    /// <summary>How far a wheelset is ahead of the frame's centre.</summary>
    public double AheadMm(int wheelset) => (0.5 - wheelset) * Shape.WheelbaseMm;

    /// <summary>The acceleration to the left that the cant leaves unbalanced.</summary>
    public double Unbalanced(in Curve curve) =>
        curve.SpeedMmPerS * curve.SpeedMmPerS * curve.CurvaturePerMm - Gravity * curve.CantMm / (2 * Shape.HalfSpanMm);

    /// <param name="side">1 for the right wheel and −1 for the left.</param>
    public double SteadyLoadN(in Curve curve, int side) =>
        AxleLoadT
        / 2
        * Math.Clamp(
            Gravity - side * Unbalanced(curve) * Shape.HeightMm / Shape.HalfSpanMm,
            0.1 * Gravity,
            1.9 * Gravity
        );

    /// <param name="slope">The pose's change for each mm run.</param>
    /// <param name="spin">How much faster the axle turns than it would at the nominal radius, as a share.</param>
    public WheelMotion Motion(
        in Curve curve,
        Pose pose,
        Pose slope,
        double spin,
        int side,
        double railOffsetMm,
        double loadN
    ) =>
        new(
            side * (pose.ShiftMm - railOffsetMm),
            loadN,
            1 - side * Shape.HalfSpanMm * (slope.Yaw + curve.CurvaturePerMm),
            (1 + spin) / Shape.RadiusMm,
            side * (slope.ShiftMm - pose.Yaw)
        );

    /// <summary>Of the rails on a wheelset.</summary>
    public Push Guidance(in WheelForce left, in WheelForce right) =>
        new(right.OutwardsN - left.OutwardsN, Shape.HalfSpanMm * (left.ForwardsN - right.ForwardsN));

    /// <summary>Of the primary suspension on a wheelset.</summary>
    public Push Primary(in Curve curve, int wheelset, Pose pose, Pose frame) =>
        new(
            -2 * StiffnessYNPerMm * (pose.ShiftMm - frame.ShiftMm - AheadMm(wheelset) * frame.Yaw),
            -2
                * StiffnessXNPerMm
                * Shape.AxleBoxMm
                * Shape.AxleBoxMm
                * (pose.Yaw + curve.CurvaturePerMm * AheadMm(wheelset) - frame.Yaw)
        );

    /// <summary>What the frame gets back from both.</summary>
    public Push Reaction(Push leading, Push trailing) =>
        new(
            -leading.ForceN - trailing.ForceN,
            -leading.MomentNmm - trailing.MomentNmm - AheadMm(0) * (leading.ForceN - trailing.ForceN)
        );
}
