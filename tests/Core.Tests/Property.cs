using CsCheck;

namespace RailFunctions.Core.Tests;

internal static class Property
{
    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static void Holds<T>(this Gen<T> cases, Action<T> check, int count = 200)
    {
        var random = new PCG(stream: 1, seed: 2026);
        for (int index = 0; index < count; index++)
        {
            T value = cases.Generate(random, null, out _);
            try
            {
                check(value);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"Case {index} fails: {Check.Print(value)}", error);
            }
        }
    }

    public static void Near(double expected, double actual, double relative) =>
        Assert.Equal(expected, actual, Math.Abs(relative * expected));
}
