using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Lanes = System.Numerics.Vector<double>;
using Simd = System.Numerics.Vector;

namespace RailFunctions.Core.Statistics.Kriging;

/// <summary>A site, with the value there of each function that the drift is made of.</summary>
internal readonly record struct KrigingPoint(Site Site, double[] Drift);

/// <summary>
/// The best linear unbiased prediction of a new measurement (Cressie 1993, section 3.4). The covariance C = L Lᵀ is
/// factorised once, and each prediction is then a product with L⁻¹.
/// </summary>
internal sealed class UniversalKriging
{
    /// <summary>
    /// Vectors of targets that are worked on together, so that each number of L⁻¹ is loaded once for all.
    /// </summary>
    private const int Together = 4;

    private readonly Site[] sites;
    private readonly Variogram variogram;
    private readonly double[] values;

    /// <summary>L⁻¹, a row at a time and without its zeros.</summary>
    private readonly double[][] whitener;

    /// <summary>Q and R⁻¹ of L⁻¹F = Q R, where F holds the drift functions at the sites.</summary>
    private readonly double[][] basis;
    private readonly Matrix<double> unscale;

    /// <summary>L⁻¹ (z − F β).</summary>
    private readonly double[] residuals;
    private readonly double[] coefficients;

    /// <param name="points">Their drift functions must be linearly independent.</param>
    public UniversalKriging(IReadOnlyList<KrigingPoint> points, double[] values, Variogram variogram)
    {
        (sites, this.values, this.variogram) = ([.. points.Select(point => point.Site)], values, variogram);
        whitener = Triangular.Inverse(
            Triangular.Cholesky(sites.Length, (i, j) =>
                variogram.Covariance(sites[i].DistanceTo(sites[j])) + (i == j ? variogram.Nugget : 0)
            )
        );
        var qr = Matrix<double>
            .Build.DenseOfColumnArrays(
                Enumerable
                    .Range(0, points[0].Drift.Length)
                    .Select(term => Whiten([.. points.Select(point => point.Drift[term])]))
            )
            .QR();
        Vector<double> white = Vector<double>.Build.Dense(Whiten(values)),
            projected = qr.Q.TransposeThisAndMultiply(white);
        (basis, unscale) = (qr.Q.ToColumnArrays(), qr.R.Inverse());
        (coefficients, residuals) = ([.. unscale * projected], [.. white - qr.Q * projected]);
    }

    public (double Mean, double Variance)[] Predict(IReadOnlyList<KrigingPoint> targets)
    {
        var predictions = new (double, double)[targets.Count];
        int stride = Together * Lanes.Count;
        Lanes[] covariances = new Lanes[Together * sites.Length],
            sums = new Lanes[Together * (basis.Length + 2)];
        double[] projection = new double[basis.Length];
        for (int first = 0; first < targets.Count; first += stride)
        {
            FillCovariances(targets, first, covariances);
            Accumulate(covariances, sums);
            for (int offset = 0; offset < Math.Min(stride, targets.Count - first); offset++)
            {
                (int vector, int lane) = Math.DivRem(offset, Lanes.Count);
                for (int term = 0; term < basis.Length; term++)
                {
                    projection[term] = sums[Together * (term + 2) + vector][lane];
                }

                double[] drift = targets[first + offset].Drift;
                DriftError(drift, projection);
                predictions[first + offset] = (
                    TensorPrimitives.Dot<double>(drift, coefficients) + sums[vector][lane],
                    Math.Max(
                        0,
                        variogram.Nugget
                            + variogram.PartialSill
                            - sums[Together + vector][lane]
                            + TensorPrimitives.SumOfSquares<double>(projection)
                    )
                );
            }
        }

        return predictions;
    }

    /// <summary>The covariance of the errors at several targets, without the nugget.</summary>
    public Func<int, int, double> ErrorCovariance(IReadOnlyList<KrigingPoint> targets)
    {
        double[][] white =
        [
            .. targets.Select(target =>
                Whiten([.. sites.Select(site => variogram.Covariance(site.DistanceTo(target.Site)))])
            ),
        ];
        double[][] drift =
        [
            .. white.Select(each => basis.Select(column => TensorPrimitives.Dot<double>(column, each)).ToArray()),
        ];
        foreach ((KrigingPoint target, double[] projection) in targets.Zip(drift))
        {
            DriftError(target.Drift, projection);
        }

        return (i, j) =>
            variogram.Covariance(targets[i].Site.DistanceTo(targets[j].Site))
            - TensorPrimitives.Dot<double>(white[i], white[j])
            + TensorPrimitives.Dot<double>(drift[i], drift[j]);
    }

    /// <summary>
    /// Each measurement's error, in standard deviations, when predicted from all the others, in closed form (Dubrule
    /// 1983). Null for one that a drift function rests on alone.
    /// </summary>
    public double?[] LeaveOneOutScores() =>
        [
            .. values.Select(
                (_, index) =>
                {
                    double[] column = [.. whitener.Select(row => index < row.Length ? row[index] : 0)];
                    double whole = TensorPrimitives.SumOfSquares<double>(column);
                    double precision =
                        whole - basis.Sum(each => Math.Pow(TensorPrimitives.Dot<double>(each, column), 2));
                    return precision > 1e-9 * whole
                        ? TensorPrimitives.Dot<double>(column, residuals) / Math.Sqrt(precision)
                        : (double?)null;
                }
            ),
        ];

    private double[] Whiten(double[] vector) =>
        [.. whitener.Select(row => TensorPrimitives.Dot<double>(row, vector.AsSpan(0, row.Length)))];

    /// <summary>Turns Qᵀu into R⁻ᵀf − Qᵀu, whose square is what the unknown drift adds to the variance.</summary>
    private void DriftError(double[] drift, double[] projection)
    {
        for (int term = 0; term < projection.Length; term++)
        {
            projection[term] = -projection[term];
            for (int other = 0; other <= term; other++)
            {
                projection[term] += unscale.At(other, term) * drift[other];
            }
        }
    }

    private void FillCovariances(IReadOnlyList<KrigingPoint> targets, int first, Lanes[] covariances)
    {
        Span<double> xs = stackalloc double[Lanes.Count],
            ys = stackalloc double[Lanes.Count];
        for (int vector = 0; vector < Together; vector++)
        {
            for (int lane = 0; lane < xs.Length; lane++)
            {
                (xs[lane], ys[lane]) = targets[Math.Min(first + vector * xs.Length + lane, targets.Count - 1)].Site;
            }

            Lanes x = new(xs),
                y = new(ys);
            for (int index = 0; index < sites.Length; index++)
            {
                Lanes dx = x - new Lanes(sites[index].X),
                    dy = y - new Lanes(sites[index].Y);
                Lanes h = Simd.MinNative(Simd.SquareRoot(dx * dx + dy * dy) * (1 / variogram.Range), Lanes.One);
                covariances[Together * index + vector] =
                    variogram.PartialSill * (Lanes.One - h * (new Lanes(1.5) - 0.5 * h * h));
            }
        }
    }

    /// <summary>
    /// For u = L⁻¹c: its product with the residuals, its square, and its product with each column of Q.
    /// </summary>
    private void Accumulate(Lanes[] covariances, Lanes[] sums)
    {
        Array.Clear(sums);
        Span<Lanes> white = stackalloc Lanes[Together];
        for (int index = 0; index < whitener.Length; index++)
        {
            Lanes a = default,
                b = default,
                c = default,
                d = default;
            ReadOnlySpan<Lanes> rest = covariances;
            foreach (double entry in whitener[index])
            {
                var weight = new Lanes(entry);
                d = Simd.MultiplyAddEstimate(weight, rest[3], d);
                c = Simd.MultiplyAddEstimate(weight, rest[2], c);
                b = Simd.MultiplyAddEstimate(weight, rest[1], b);
                a = Simd.MultiplyAddEstimate(weight, rest[0], a);
                rest = rest[Together..];
            }

            (white[0], white[1], white[2], white[3]) = (a, b, c, d);
            for (int vector = 0; vector < Together; vector++)
            {
                sums[vector] += residuals[index] * white[vector];
                sums[Together + vector] += white[vector] * white[vector];
                for (int term = 0; term < basis.Length; term++)
                {
                    sums[Together * (term + 2) + vector] += basis[term][index] * white[vector];
                }
            }
        }
    }
}
