namespace RailFunctions.Core.Tests;

public class AssessTests
{
    private static readonly string[] Failures = [Path.Combine(Given.SamplesFolder, "lubricator", "failures.csv")];

    [Fact]
    public void The_library_gives_the_result_and_names_bad_input()
    {
        Assert.Equal(
            4000,
            Assess.Files("lubricator", Failures).GetProperty("details").GetProperty("paperIntervalKm").GetDouble()
        );
        Assert.Contains(
            "lubricator.folds",
            Assert
                .Throws<InvalidDataException>(() =>
                    Assess.Files("lubricator", Failures, """{"lubricator": {"folds": 1}}""")
                )
                .Message
        );
    }

    [Fact]
    public void Nothing_else_is_public() => Assert.Equal([typeof(Assess)], typeof(Assess).Assembly.GetExportedTypes());
}
