using MathNet.Numerics.LinearAlgebra;

namespace RailFunctions.Core.Mechanics.Vehicle;

/// <summary>A wheelset at rest in the frame of the curve.</summary>
internal sealed record CurvingWheelset(Pose Pose, WheelForce Left, WheelForce Right);

/// <summary>
/// The equilibrium of a bogie in a curve, under a body that lets it swivel freely. Newton's method alone is thrown by
/// the flange, so each step is an implicit one along the track, and the steps lengthen as the forces die away.
/// </summary>
internal sealed class SteadyCurving
{
    private const int Unknowns = 8,
        MostSteps = 400;

    /// <summary>Of the forces, as a share of the axle load.</summary>
    private const double Tolerance = 1e-7;

    private readonly Bogie bogie;
    private readonly Curve curve;
    private readonly ContactTable table;

    private SteadyCurving(Bogie bogie, Curve curve, ContactTable table) =>
        (this.bogie, this.curve, this.table) = (bogie, curve, table);

    /// <summary>
    /// The leading and the trailing wheelset. Null where there is no equilibrium, as when a flange would climb.
    /// </summary>
    public static CurvingWheelset[]? Solve(Bogie bogie, Curve curve, ContactTable table) =>
        new SteadyCurving(bogie, curve, table).Solve();

    private CurvingWheelset[]? Solve()
    {
        // For each wheelset its shift in mm, yaw and spin in thousandths; then the frame's shift and yaw.
        Vector<double> state = Vector<double>.Build.Dense(Unknowns);
        double reachMm = 200;
        for (int step = 0; step < MostSteps; step++)
        {
            Vector<double> residual = Residual(state, state, reachMm);
            if (residual.InfinityNorm() < Tolerance)
            {
                CurvingWheelset[] found = [Wheelset(0, state, state, 1), Wheelset(1, state, state, 1)];
                return found.Any(each => each.Left.StopN + each.Right.StopN > 0) ? null : found;
            }

            Matrix<double> jacobian = Matrix<double>.Build.Dense(Unknowns, Unknowns);
            for (int unknown = 0; unknown < Unknowns; unknown++)
            {
                Vector<double> nudged = state.Clone();
                nudged[unknown] += 1e-6;
                jacobian.SetColumn(unknown, (Residual(nudged, state, reachMm) - residual) / 1e-6);
            }

            Vector<double> change = jacobian.Solve(-residual);
            change /= Math.Max(1, change.InfinityNorm());
            double left = double.IsFinite(change.L1Norm())
                ? Residual(state + change, state, reachMm).L2Norm() / residual.L2Norm()
                : double.MaxValue;

            // A step that hardly helps is too long as well. Taken as a success, it goes back and forth for ever.
            state += left < 1 ? change : 0 * residual;
            reachMm = Math.Clamp(reachMm * (left < 0.7 ? 2 : 0.3), 1, 1e9);
        }

        return null;
    }

    private static Pose PoseAt(Vector<double> state, int at) => new(state[at], state[at + 1] / 1000);

    private CurvingWheelset Wheelset(int wheelset, Vector<double> state, Vector<double> before, double reachMm)
    {
        (Pose pose, Pose earlier) = (PoseAt(state, 3 * wheelset), PoseAt(before, 3 * wheelset));
        var slope = new Pose((pose.ShiftMm - earlier.ShiftMm) / reachMm, (pose.Yaw - earlier.Yaw) / reachMm);
        return new CurvingWheelset(pose, Wheel(-1), Wheel(1));

        WheelForce Wheel(int side) =>
            WheelForce.Of(
                table,
                bogie.Motion(
                    curve,
                    pose,
                    slope,
                    state[3 * wheelset + 2] / 1000,
                    side,
                    0,
                    bogie.SteadyLoadN(curve, side)
                ),
                bogie.Friction
            );
    }

    /// <summary>The unbalanced forces on a bogie that has come from one state to another over a distance.</summary>
    private Vector<double> Residual(Vector<double> state, Vector<double> before, double reachMm)
    {
        double weight = bogie.AxleLoadT * Bogie.Gravity,
            moment = weight * bogie.Shape.HalfSpanMm;
        double[] residual = new double[Unknowns];
        Span<Push> springs = stackalloc Push[2];
        for (int at = 0; at < 2; at++)
        {
            CurvingWheelset wheelset = Wheelset(at, state, before, reachMm);
            (Push rails, Push spring) = (
                bogie.Guidance(wheelset.Left, wheelset.Right),
                springs[at] = bogie.Primary(curve, at, wheelset.Pose, PoseAt(state, 6))
            );
            residual[3 * at] = (rails.ForceN + spring.ForceN) / weight;
            residual[3 * at + 1] = (rails.MomentNmm + spring.MomentNmm) / moment;
            residual[3 * at + 2] = (wheelset.Left.TorqueNmm + wheelset.Right.TorqueNmm) / moment;
        }

        Push frame = bogie.Reaction(springs[0], springs[1]);
        (residual[6], residual[7]) = (
            (frame.ForceN - 2 * bogie.AxleLoadT * bogie.Unbalanced(curve)) / weight,
            frame.MomentNmm / moment
        );

        // A drag on every unknown, which vanishes at rest, keeps the steps short where friction is saturated.
        for (int unknown = 0; unknown < Unknowns; unknown++)
        {
            residual[unknown] -= (10 + 1e4 / reachMm) * (state[unknown] - before[unknown]) / reachMm;
        }

        return Vector<double>.Build.Dense(residual);
    }
}
