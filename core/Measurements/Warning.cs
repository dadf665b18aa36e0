namespace RailFunctions.Core.Measurements;

/// <summary>Something to know before trusting a number. Codes are a contract; messages are not.</summary>
internal sealed record Warning(string Code, string Message);
