namespace RailFunctions.Core.Statistics.Regression;

/// <summary>Root-mean-square and mean absolute error. The serialised shape is a contract.</summary>
internal sealed record PredictionError(double Rmse, double Mae)
{
    public static PredictionError Of(IReadOnlyCollection<double> errors) =>
        new(Math.Sqrt(errors.Average(error => error * error)), errors.Average(Math.Abs));
}
