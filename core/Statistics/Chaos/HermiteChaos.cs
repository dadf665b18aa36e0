namespace RailFunctions.Core.Statistics.Chaos;

/// <summary>
/// A variable of mean 0 and variance 1 as a rising cubic of a normal germ, κ (He₁ + h₂ He₂ + h₃ He₃). Because it rises,
/// its density is known in closed form.
/// </summary>
internal readonly record struct HermiteChaos(double H2, double H3)
{
    private double Scale => 1 / Math.Sqrt(1 + 2 * H2 * H2 + 6 * H3 * H3);

    /// <summary>
    /// By maximum likelihood. It stays normal unless Akaike's criterion prefers the two further terms.
    /// </summary>
    /// <param name="values">Standardised.</param>
    public static HermiteChaos Fit(double[] values)
    {
        // The cubic rises where h₂² < 3 h₃ (1 − 3 h₃), so h₂ is searched as a share of that bound.
        (double lean, double tail) = (0, 0.03);
        for (int round = 0; round < 3; round++)
        {
            tail = Roots.Minimum(each => -With(lean, each).LogLikelihood(values), 1e-4, 0.3, steps: 12);
            lean = Roots.Minimum(each => -With(each, tail).LogLikelihood(values), -0.97, 0.97, steps: 12);
        }

        return With(lean, tail).LogLikelihood(values) > 2 - values.Sum(x => x * x) / 2 ? With(lean, tail) : default;

        static HermiteChaos With(double lean, double tail) => new(lean * Math.Sqrt(3 * tail * (1 - 3 * tail)), tail);
    }

    public double At(double germ) => Scale * (germ + H2 * (germ * germ - 1) + H3 * germ * (germ * germ - 3));

    /// <summary>Each value's germ is the cubic's one real root, by Cardano's formula.</summary>
    private double LogLikelihood(double[] values)
    {
        (double scale, double shift, double sum) = (Scale, H2 / (3 * H3), 0);
        double p = (1 - 3 * H3) / H3 - 3 * shift * shift;
        foreach (double value in values)
        {
            double q = -(H2 + value / scale) / H3 - shift * (p + shift * shift),
                root = Math.Sqrt(q * q / 4 + p * p * p / 27);
            double u = Math.Cbrt(-q / 2 - Math.CopySign(root, q)),
                germ = u - p / (3 * u) - shift;
            sum -= germ * germ / 2 + Math.Log(scale * (1 + 2 * H2 * germ + 3 * H3 * (germ * germ - 1)));
        }

        return sum;
    }
}
