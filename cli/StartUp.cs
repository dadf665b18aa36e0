using System.Runtime;
using RailFunctions.Cli.Emulator;

namespace RailFunctions.Cli;

internal static class StartUp
{
    /// <summary>
    /// Most of a small analysis's time goes to compiling. The runtime notes what it compiled, and next time compiles
    /// that ahead on another core.
    /// </summary>
    public static void CompileAhead()
    {
        try
        {
            ProfileOptimization.SetProfileRoot(Directory.CreateDirectory(AzuritePackage.Home).FullName);
            ProfileOptimization.StartProfile("analyze.jit");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Without a place for the notes it only starts more slowly.
        }
    }
}
