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

    private const int Columns = (int)((MostMm - LeastMm) / StepMm) + 1;

    public static readonly double[] DepthsMm = [0, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];

    public static RailSection Whole { get; } =
        new(
            [
                .. from across in Grid.Linear(LeastMm, MostMm, Columns)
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
        Span<double> rows = stackalloc double[RegressionPoint.Rows];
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
            for (int row = 0; row < rows.Length; row++)
            {
                int at = row * shares.Length + above;
                rows[row] = double.Lerp(outputs[at], outputs[at + 1], down);
            }

            PaintDepth(rows, (first - LeastMm) / StepMm, width / StepMm, indices[depth..]);
        }
    }

    /// <summary>
    /// A point stands for the step around it, and takes the greatest index there. A flange's patch can be narrower
    /// than that step, and would otherwise fall between two points and do no damage.
    /// </summary>
    /// <param name="first">The first row's place, and <paramref name="apart"/> the rows' spacing, in steps.</param>
    /// <param name="indices">From the first point at this depth on.</param>
    private static void PaintDepth(ReadOnlySpan<double> rows, double first, double apart, Span<double> indices)
    {
        for (
            int point = Math.Max(0, (int)Math.Ceiling(first));
            point < Columns && (point - first) / apart is < RegressionPoint.Rows - 1 and double place;
            point++
        )
        {
            ref double index = ref indices[point * DepthsMm.Length];
            index = double.MaxNative(index, double.Lerp(rows[(int)place], rows[(int)place + 1], place - (int)place));
        }

        for (int row = 0; row < rows.Length; row++)
        {
            if ((int)Math.Round(first + row * apart) is >= 0 and < Columns and int nearest)
            {
                ref double index = ref indices[nearest * DepthsMm.Length];
                index = double.MaxNative(index, rows[row]);
            }
        }
    }
}
