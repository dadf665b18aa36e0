using RailFunctions.Core.Measurements;

namespace RailFunctions.Core.Analyses;

/// <summary>A file that a run rests on. The serialised shape is a contract.</summary>
/// <param name="Rows">Those that belong to the run's asset.</param>
internal sealed record InputSummary(string Name, string Kind, string Sha256, int Rows);

/// <summary>A file that a run rests on, read only when a stage asks for its kind.</summary>
/// <param name="Warnings">What came up when it was read.</param>
internal sealed record Input(InputSummary Summary, IReadOnlyList<Warning> Warnings, Func<Table> Read);
