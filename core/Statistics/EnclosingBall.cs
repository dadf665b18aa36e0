using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace RailFunctions.Core.Statistics;

/// <summary>
/// The smallest ball around some points. Its centre is a weighted mean of the few points on its surface. The farthest
/// point joins those, and any whose weight falls to zero leaves, until none is outside.
/// </summary>
internal static class EnclosingBall
{
    private const int MostSteps = 200;

    /// <param name="points">One after another, each as long as the centre.</param>
    /// <returns>The radius.</returns>
    public static double Find(ReadOnlySpan<double> points, Span<double> centre)
    {
        int size = centre.Length,
            count = 1;
        Span<int> surface = stackalloc int[size + 2];
        Span<double> weights = stackalloc double[size + 2],
            wanted = stackalloc double[size + 2];
        (surface[0], weights[0]) = (0, 1);
        points[..size].CopyTo(centre);
        for (int step = 0; ; step++)
        {
            (int farthest, double most) = (0, 0);
            for (int at = 0; at < points.Length; at += size)
            {
                (farthest, most) =
                    Square(points.Slice(at, size), centre) is double square && square > most
                        ? (at, square)
                        : (farthest, most);
            }

            if (
                most <= (1 + 1e-8) * Square(points.Slice(surface[0], size), centre)
                || step == MostSteps
                || count == surface.Length
            )
            {
                return Math.Sqrt(most);
            }

            (surface[count], weights[count]) = (farthest, 0);
            count++;
            while (Move(points, size, surface[..count], weights, wanted) is >= 0 and int leaving)
            {
                count--;
                (surface[leaving], weights[leaving]) = (surface[count], weights[count]);
            }

            centre.Clear();
            for (int each = 0; each < count; each++)
            {
                TensorPrimitives.MultiplyAdd(points.Slice(surface[each], size), weights[each], centre, centre);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Square(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int at = 0; at < a.Length; at++)
        {
            sum += (a[at] - b[at]) * (a[at] - b[at]);
        }

        return sum;
    }

    /// <summary>
    /// Moves the weights towards those of the sphere through the points, as far as all stay positive.
    /// </summary>
    /// <returns>The point whose weight ran out, or −1.</returns>
    private static int Move(
        ReadOnlySpan<double> points,
        int size,
        ReadOnlySpan<int> surface,
        Span<double> weights,
        Span<double> wanted
    )
    {
        Circumcentre(points, size, surface, wanted);
        (int leaving, double share) = (-1, 1);
        for (int each = 0; each < surface.Length; each++)
        {
            (leaving, share) =
                wanted[each] < 0 && weights[each] / (weights[each] - wanted[each]) is double reach && reach < share
                    ? (each, reach)
                    : (leaving, share);
        }

        for (int each = 0; each < surface.Length; each++)
        {
            weights[each] += share * (wanted[each] - weights[each]);
        }

        return leaving;
    }

    /// <summary>
    /// As weights of the points. A trace on the diagonal lets points in one plane push each other out.
    /// </summary>
    private static void Circumcentre(
        ReadOnlySpan<double> points,
        int size,
        ReadOnlySpan<int> surface,
        Span<double> weights
    )
    {
        int n = surface.Length - 1,
            width = n + 1;
        Span<double> system = stackalloc double[n * width];
        ReadOnlySpan<double> origin = points.Slice(surface[0], size);
        for (int i = 0; i < n; i++)
        {
            ReadOnlySpan<double> a = points.Slice(surface[i + 1], size);
            for (int j = 0; j < n; j++)
            {
                ReadOnlySpan<double> b = points.Slice(surface[j + 1], size);
                system[i * width + j] =
                    (Square(a, origin) + Square(b, origin) - Square(a, b)) * (i == j ? 1 + 1e-11 : 1);
            }

            system[i * width + n] = Square(a, origin);
        }

        for (int pivot = 0; pivot < n; pivot++)
        {
            for (int row = 0; row < n; row++)
            {
                double factor = row == pivot ? 0 : system[row * width + pivot] / system[pivot * width + pivot];
                for (int column = pivot; column <= n; column++)
                {
                    system[row * width + column] -= factor * system[pivot * width + column];
                }
            }
        }

        weights[0] = 1;
        for (int i = 0; i < n; i++)
        {
            weights[0] -= weights[i + 1] = system[i * width + n] / system[i * width + i];
        }
    }
}
