using System.Numerics.Tensors;

namespace RailFunctions.Core.Statistics.Life;

/// <summary>
/// The two-parameter Weibull likelihood of censored data. Lives are held as logarithms relative to the longest, so
/// that t^β can't overflow at any shape or scale.
/// </summary>
internal sealed class WeibullLikelihood
{
    public const double LeastShape = 0.02;
    public const double MostShape = 1e4;

    private readonly double[] logs;
    private readonly double[] counts;

    /// <param name="data">With failures at two different lives at least.</param>
    public WeibullLikelihood(LifeData data)
    {
        Longest = data.Groups[^1].Life;
        Failures = data.Failures;
        logs = [.. data.Groups.Select(group => Math.Log(group.Life / Longest))];
        counts = [.. data.Groups.Select(group => group.Count)];
        MeanFailureLog =
            data.Groups.Select((group, index) => group.Failed ? group.Count * logs[index] : 0).Sum() / Failures;
    }

    public double Longest { get; }

    /// <summary>r.</summary>
    public double Failures { get; }

    /// <summary>The mean of ln(t / longest) over the failures.</summary>
    public double MeanFailureLog { get; }

    /// <summary>S(β) = Σ (t / longest)^β over failures and suspensions alike.</summary>
    public double Exposure(double shape) => TensorPrimitives.Sum(Terms(shape));

    /// <summary>With the scale profiled out, the score in β rises through zero once, so a bracket finds it.</summary>
    public Weibull Maximum()
    {
        double shape = Math.Exp(Roots.Rising(log => Score(Math.Exp(log)), Math.Log(LeastShape), Math.Log(MostShape)));
        return new Weibull(shape, Longest * Math.Pow(Exposure(shape) / Failures, 1 / shape));
    }

    private double Score(double shape)
    {
        double[] terms = Terms(shape);
        return TensorPrimitives.Dot(terms, logs) / TensorPrimitives.Sum(terms) - 1 / shape - MeanFailureLog;
    }

    private double[] Terms(double shape)
    {
        double[] terms = new double[logs.Length];
        TensorPrimitives.Multiply(logs, shape, terms);
        TensorPrimitives.Exp<double>(terms, terms);
        TensorPrimitives.Multiply(terms, counts, terms);
        return terms;
    }
}
