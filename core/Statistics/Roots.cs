using MathNet.Numerics.RootFinding;

namespace RailFunctions.Core.Statistics;

/// <summary>Searches along one variable, always inside a bracket and always with a cap.</summary>
internal static class Roots
{
    private const int MostSteps = 200;

    /// <summary>Where a rising function crosses zero, or the end of the bracket that it doesn't cross before.</summary>
    public static double Rising(Func<double, double> function, double low, double high)
    {
        if (function(low) >= 0 || function(high) <= 0)
        {
            return function(low) >= 0 ? low : high;
        }

        if (Brent.TryFindRoot(function, low, high, 1e-13, MostSteps, out double root))
        {
            return root;
        }

        // Brent's method gives up on a jump, where bisection still closes in.
        for (int step = 0; step < MostSteps && high - low > 1e-15 * Math.Abs(high); step++)
        {
            double middle = (low + high) / 2;
            (low, high) = function(middle) < 0 ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>The least of a function with one dip in the bracket, by golden sections.</summary>
    public static double Minimum(Func<double, double> function, double low, double high, int steps = 60)
    {
        double ratio = (Math.Sqrt(5) - 1) / 2;
        double left = high - ratio * (high - low),
            right = low + ratio * (high - low);
        double atLeft = function(left),
            atRight = function(right);
        for (int step = 0; step < steps; step++)
        {
            if (atLeft <= atRight)
            {
                (high, right, atRight) = (right, left, atLeft);
                atLeft = function(left = high - ratio * (high - low));
            }
            else
            {
                (low, left, atLeft) = (left, right, atRight);
                atRight = function(right = low + ratio * (high - low));
            }
        }

        return (low + high) / 2;
    }
}
