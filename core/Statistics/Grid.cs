namespace RailFunctions.Core.Statistics;

/// <summary>Evenly spaced values, ends included.</summary>
internal static class Grid
{
    public static double[] Linear(double first, double last, int count) =>
        count == 1
            ? [first]
            :
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(index => index == count - 1 ? last : first + (last - first) * index / (count - 1)),
            ];

    public static double[] Logarithmic(double first, double last, int count) =>
        [.. Linear(0, 1, count).Select(share => share == 1 ? last : first * Math.Pow(last / first, share))];

    /// <summary>At most <paramref name="most"/> items from all through a list, for a chart.</summary>
    public static T[] Thinned<T>(this IReadOnlyList<T> items, int most) =>
        items.Count <= most
            ? [.. items]
            : [.. Linear(0, items.Count - 1, most).Select(at => items[(int)Math.Round(at)])];
}
