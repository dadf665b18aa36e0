using System.ComponentModel.DataAnnotations;

namespace RailFunctions.Core.Mechanics.Vehicle;

/// <summary>The settings of every analysis that runs a bogie. docs/vehicle.md explains each key.</summary>
internal abstract record VehicleSettings : ContactSettings
{
    [Range(1, 4)]
    public double WheelbaseM { get; init; } = 2.5;

    [Range(0.5, 3)]
    public double CentreOfGravityHeightM { get; init; } = 1.5;

    public BogieShape Bogie() =>
        new(1000 * WheelbaseM, 1000 * CentreOfGravityHeightM, WheelRadiusMm, (GaugeMm + 65) / 2);
}

/// <param name="HeightMm">Of the whole vehicle's centre of gravity above the rails.</param>
/// <param name="HalfSpanMm">From the middle of the track to a tape circle.</param>
internal readonly record struct BogieShape(double WheelbaseMm, double HeightMm, double RadiusMm, double HalfSpanMm)
{
    /// <summary>From the middle of the track to an axle box.</summary>
    public double AxleBoxMm => HalfSpanMm + 250;
}
