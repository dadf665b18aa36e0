using RailFunctions.Core;
using RailFunctions.Core.Analyses;
using RailFunctions.Core.Analyses.Reports;
using RailFunctions.Core.Measurements;

namespace RailFunctions.Cli.Commands;

/// <summary>A result as a terminal shows it.</summary>
internal static class ResultText
{
    private const int Width = 100;

    public static void Write(AnalysisResult result)
    {
        Console.WriteLine($"{Prose.Printable(result.Asset)} ({result.Analysis})");
        Paragraph(result.Summary);
        foreach (string sentence in result.Explanation)
        {
            Paragraph(sentence);
        }

        if (result.RemainingLife is not null)
        {
            Paragraph($"Remaining life: {LifeFigures.InWords(result.RemainingLife)}.");
        }
    }

    public static void Warn(IEnumerable<Warning> warnings)
    {
        foreach (Warning warning in warnings)
        {
            Console.Error.WriteLine($"warning ({warning.Code}): {Prose.Printable(warning.Message)}");
        }
    }

    /// <summary>Wraps between words, but never between a number and its unit.</summary>
    private static void Paragraph(string text)
    {
        string line = " ";
        foreach (string word in Prose.Printable(text).Split(' '))
        {
            if (line.Length + word.Length >= Width && !char.IsAsciiDigit(line[^1]))
            {
                Console.WriteLine(line);
                line = " ";
            }

            line += " " + word;
        }

        Console.WriteLine(line);
    }
}
