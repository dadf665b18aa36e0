namespace RailFunctions.Cli;

/// <summary>Something about the machine stops a command. The message is all that the user needs to see.</summary>
internal sealed class CommandException(string message) : Exception(message);

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
}
