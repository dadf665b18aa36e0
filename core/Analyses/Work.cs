namespace RailFunctions.Core.Analyses;

/// <summary>What puts an asset right once it nears an analysis's limit. The names are a contract.</summary>
internal enum Work
{
    Tamping,
    Grinding,
    Renewal,
    Reprofiling,
    Replacement,
}
