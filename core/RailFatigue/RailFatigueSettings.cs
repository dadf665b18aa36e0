using System.ComponentModel.DataAnnotations;
using RailFunctions.Core.Mechanics.Vehicle;

namespace RailFunctions.Core.RailFatigue;

/// <summary>The <c>rail-fatigue</c> section of the settings. docs/rail-fatigue.md explains each key.</summary>
internal sealed record RailFatigueSettings : VehicleSettings
{
    [Range(4.0, 45)]
    public double AxleLoadT { get; init; } = 16;

    [Range(10.0, 350)]
    public double? SpeedKmh { get; init; }

    [Range(0.05, 0.7)]
    public double Friction { get; init; } = 0.3;

    [Range(1e5, 1e8)]
    public double StiffnessXNPerM { get; init; } = 8e6;

    [Range(1e5, 1e8)]
    public double StiffnessYNPerM { get; init; } = 6e6;

    [Range(10.0, 50)]
    public double LongestWavelengthM { get; init; } = 25;

    [Range(2.0, 100)]
    public double AlignmentChordM { get; init; } = 10;

    [Range(0.5, 1)]
    public double VarianceCaptured { get; init; } = 0.99;

    [Range(4, 1000)]
    public int Realisations { get; init; } = 48;

    [Range(100.0, 2000)]
    public double YieldMpa { get; init; } = 480;

    [Range(0.0, 100)]
    public double HardeningGpa { get; init; } = 20;

    [Range(1.5, 20)]
    public double PressureCapOverYield { get; init; } = 3;

    [Range(50.0, 1000)]
    public double TorsionLimitMpa { get; init; } = 270;

    [Range(50.0, 2000)]
    public double TensionLimitMpa { get; init; } = 460;

    [Range(40, 2000)]
    public int RegressionPoints { get; init; } = 400;

    [Range(1, 4)]
    public int Degree { get; init; } = 3;

    [Range(0, 0.5)]
    public double SparseTolerance { get; init; } = 1e-3;

    [Range(1e4, 1e9)]
    public double KneeCycles { get; init; } = 2e6;

    [Range(2.0, 30)]
    public double WohlerExponent { get; init; } = 8;

    [Range(0.05, 3)]
    public double LifeScatter { get; init; } = 1;

    [Range(0.01, 1e6)]
    public double? WheelsPerDay { get; init; }

    [Range(20.0, 5000)]
    public double SegmentLengthM { get; init; } = 200;

    [Range(1.0, 300)]
    public double HorizonYears { get; init; } = 50;
}
