using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.RailFatigue.MetaModel;

/// <summary>A point of the rail's section. The serialised shape is a contract.</summary>
/// <param name="AcrossMm">Along the outline from the crown, negative on the gauge side.</param>
internal readonly record struct SectionPoint(double AcrossMm, double DepthMm);

/// <summary>
/// The fixed points of the rail that results are given at, and how a meta-model's outputs reach them.
/// </summary>
/// <param name="FollowsPatch">
/// The outputs lie on a regression point's grid. Otherwise they are these points themselves.
/// </param>
internal sealed record RailSection(SectionPoint[] Points, bool FollowsPatch)
{
    public const double StepMm = 1,
        LeastMm = -56,
        MostMm = 36;

    public static readonly double[] DepthsMm = [0, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];

    public static RailSection Whole { get; } =
        new(
            [
                .. from across in Grid.Linear(LeastMm, MostMm, (int)((MostMm - LeastMm) / StepMm) + 1)
                from depth in DepthsMm
                select new SectionPoint(across, depth),
            ],
            true
        );

    /// <summary>Raises each point's index to that under one contact.</summary>
    public void Paint(Footprint print, ReadOnlySpan<double> outputs, Span<double> indices)
    {
        if (!FollowsPatch)
        {
            System.Numerics.Tensors.TensorPrimitives.Max(outputs, indices, indices);
            return;
        }

        double[] shares = RegressionPoint.Depths;
        double width = 2 * print.HalfWidthMm / RegressionPoint.Across,
            first = print.CentreMm - (RegressionPoint.Rows - 1) / 2.0 * width;
        int from = Math.Max(0, (int)Math.Ceiling((first - LeastMm) / StepMm));
        for (
            int depth = 0, above = 0;
            depth < DepthsMm.Length && DepthsMm[depth] < shares[^1] * print.DepthScaleMm;
            depth++
        )
        {
            double share = DepthsMm[depth] / print.DepthScaleMm;
            while (above < shares.Length - 2 && shares[above + 1] <= share)
            {
                above++;
            }

            double down = (share - shares[above]) / (shares[above + 1] - shares[above]);
            for (
                int point = from * DepthsMm.Length + depth;
                point < Points.Length
                    && (Points[point].AcrossMm - first) / width is < RegressionPoint.Rows - 1 and double row;
                point += DepthsMm.Length
            )
            {
                ReadOnlySpan<double> near = outputs[((int)row * shares.Length + above)..],
                    far = near[shares.Length..];
                indices[point] = Math.Max(
                    indices[point],
                    double.Lerp(double.Lerp(near[0], near[1], down), double.Lerp(far[0], far[1], down), row - (int)row)
                );
            }
        }
    }
}
