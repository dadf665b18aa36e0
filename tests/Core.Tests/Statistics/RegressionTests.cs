using CsCheck;
using RailFunctions.Core.Statistics;
using RailFunctions.Core.Statistics.Regression;

namespace RailFunctions.Core.Tests.Statistics;

public class RegressionTests
{
    [Fact]
    public void The_dual_solution_meets_the_optimality_conditions() =>
        Gen.Select(Gen.Int[2, 60], Gen.Double[0.1, 20], Gen.Double[0, 1], Gen.Double[0.3, 4], Gen.Int)
            .Holds(each =>
            {
                (int count, double c, double epsilon, double scale, int seed) = each;
                var random = new RandomStream(seed);
                double[][] x =
                [
                    .. Enumerable.Range(0, count).Select(_ => new[] { Math.Round(random.Uniform(-2, 2), 1) }),
                ];
                double[] y = [.. x.Select(point => Math.Sin(point[0]) + random.Uniform(-1, 1))];
                var dual = new SvrDual(x, y, [.. y.Select(_ => c)], new SvrParameters(c, epsilon, scale));
                Assert.True(dual.Solve());
                Assert.Equal(0, dual.Coefficients.Sum(), 1e-9);
                for (int i = 0; i < count; i++)
                {
                    double beta = dual.Coefficients[i];
                    double error =
                        y[i]
                        - dual.Bias
                        - dual.Coefficients.Select((b, j) => b * Math.Exp(-Math.Pow((x[i][0] - x[j][0]) / scale, 2)))
                            .Sum();
                    Assert.InRange(beta, -c, c);
                    Assert.True(
                        Math.Abs(beta) == c || Math.Abs(error) <= epsilon + 1e-4,
                        "Outside the tube, but not at the bound."
                    );
                    Assert.True(
                        beta == 0 || Math.Sign(beta) * error >= epsilon - 1e-4,
                        "Inside the tube, but a support vector."
                    );
                }
            });

    [Fact]
    public void A_multiplicity_is_the_same_as_repeated_points()
    {
        var parameters = new SvrParameters(0.7, 0.05, 1);
        var counted = new SupportVectorRegression(
            [
                [0],
                [1],
                [2],
            ],
            [0, 3, 1],
            parameters,
            [1, 3, 2]
        );
        var repeated = new SupportVectorRegression(
            [
                [0],
                [1],
                [1],
                [1],
                [2],
                [2],
            ],
            [0, 3, 3, 3, 1, 1],
            parameters
        );
        Assert.Equal(repeated.Predict([0.6]), counted.Predict([0.6]), 1e-4);
    }

    [Fact]
    public void A_Gaussian_process_finds_a_curve_under_noise()
    {
        var random = new RandomStream(3);
        double[][] x = [.. Grid.Linear(-2, 2, 120).Select(at => new[] { at })];
        var process = new GaussianProcessRegression(
            x,
            [.. x.Select(at => 5 + Math.Sin(2 * at[0]) + random.Uniform(-0.3, 0.3))]
        );
        Assert.All(Grid.Linear(-1.8, 1.8, 9), at => Assert.Equal(5 + Math.Sin(2 * at), process.Predict([at]), 0.12));
    }

    [Fact]
    public void A_line_is_exact_even_with_a_repeated_and_a_constant_variable() =>
        Assert.Equal(
            11,
            new LinearRegression(
                [
                    [0, 0, 0],
                    [1, 1, 0],
                    [2, 2, 0],
                ],
                [2, 5, 8]
            ).Predict([3, 3, 0]),
            1e-9
        );
}
