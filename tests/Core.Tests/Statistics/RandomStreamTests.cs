using MathNet.Numerics.Statistics;
using RailFunctions.Core.Statistics;

namespace RailFunctions.Core.Tests.Statistics;

[Trait("Path", "Vector")]
public class RandomStreamTests
{
    [Fact]
    public void Streams_are_uniform_repeatable_and_unrelated()
    {
        double[] first = Draws(new(1, "a", 0));
        Assert.Equal(first, Draws(new(1, "a", 0)));
        Assert.True(first.Order().Select((value, rank) => Math.Abs(value - (double)rank / first.Length)).Max() < 0.006);
        foreach (RandomStream other in new RandomStream[] { new(2, "a", 0), new(1, "b", 0), new(1, "a", 1) })
        {
            Assert.Equal(0, Correlation.Pearson(first, Draws(other)), 0.012);
        }

        static double[] Draws(RandomStream random) =>
            [.. Enumerable.Range(0, 100_000).Select(_ => random.NextDouble())];
    }

    [Fact]
    public void Every_permutation_is_as_likely()
    {
        var random = new RandomStream(1);
        var counts = Enumerable.Range(0, 6000).CountBy(_ => string.Concat(random.Permutation(3))).ToArray();
        Assert.Equal(6, counts.Length);
        Assert.All(counts, count => Assert.InRange(count.Value, 900, 1100));
    }
}
