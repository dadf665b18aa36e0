using RailFunctions.Core.Analyses;
using RailFunctions.Core.Analyses.Settings;
using RailFunctions.Core.Lubricator;
using RailFunctions.Core.Measurements;

namespace RailFunctions.Core.Tests.Analyses;

public class SettingsTests
{
    private static readonly Analysis Lubricator = Catalogue.Named("lubricator");

    [Fact]
    public void Later_layers_win_key_by_key_and_null_restores_the_default()
    {
        SettingsLayer network = Given.Settings(
            """{"seed": 5, "lubricator": {"acceptedRisk": 0.1, "folds": 4, "newMassG": 90}}"""
        );
        SettingsLayer asset = Given.Settings("""{"lubricator": {"acceptedRisk": 0.01, "folds": null}, /* note */}""");
        Assert.Equal(
            new LubricatorSettings { AcceptedRisk = 0.01, NewMassG = 90 },
            asset.Over(network).For(Lubricator)
        );
        Assert.Equal(5, asset.Over(network).Seed);
    }

    [Theory]
    [InlineData(
        """{"lubricator": {"acceptedRisc": 0.1}}""",
        "'lubricator.acceptedRisc' is unknown (is it acceptedRisk?)"
    )]
    [InlineData(
        """{"lubricator": {"acceptedRisk": 5}}""",
        "'lubricator.acceptedRisk' must be a number from 0.0001 to 0.5"
    )]
    [InlineData("""{"lubricator": {"acceptedRisk": 1e999}}""", "'lubricator.acceptedRisk' must be")]
    [InlineData("""{"lubricator": {"epsilonG": -0.2}}""", "'lubricator.epsilonG' must be")]
    [InlineData("""{"lubricator": {"pcaVariance": 1.2}}""", "'lubricator.pcaVariance' must be")]
    [InlineData("""{"lubricator": {"folds": 2.5}}""", "'lubricator.folds' must be a whole number")]
    [InlineData("""{"lubricator": {"hyperparameters": "best"}}""", "must be \"paper\" or \"search\"")]
    [InlineData("""{"lubricator": {"predictors": [null]}}""", "'lubricator.predictors[0]' must be text")]
    [InlineData("""{"lubricator": 3}""", "'lubricator' must be an object")]
    [InlineData("""{"acceptedRisk": 0.1}""", "belongs inside the section \"lubricator\"")]
    [InlineData("""{"seed": "one"}""", "'seed' must be a whole number")]
    [InlineData("""{"encoding": "klingon"}""", "'encoding' must be an encoding")]
    [InlineData("""{"columns": {"a": "chainage_kn"}}""", "'columns.a' maps to 'chainage_kn'")]
    [InlineData("""{"seed": 1, "seed": 2}""", "not valid JSON")]
    [InlineData("""{"sheet": "\ud800"}""", "not valid JSON")]
    [InlineData("{\n\"seed\" 1}", "line 2")]
    [InlineData("[]", "must be a JSON object")]
    public void A_fault_names_its_key(string json, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Given.Settings(json)).Message);

    [Fact]
    public void An_assignment_is_JSON_or_plain_text()
    {
        string[] assignments = ["hyperparameters=search", "acceptedRisk=0.1", "distanceRunDate=2026-03-01", "seed=9"];
        SettingsLayer layer = assignments.Aggregate(SettingsLayer.Empty, (lower, each) =>
            SettingsText.Assignment(Lubricator, each).Over(lower)
        );
        Assert.Equal(
            new LubricatorSettings
            {
                Hyperparameters = Tuning.Search,
                AcceptedRisk = 0.1,
                DistanceRunDate = new(2026, 3, 1),
            },
            layer.For(Lubricator)
        );
        Assert.Equal(9, layer.Seed);
    }

    [Fact]
    public void The_settings_in_a_result_can_be_given_back() => Assert.All(Catalogue.All, analysis =>
        {
            string inEffect = SettingsLayer.Empty.InEffect(analysis).ToJsonString();
            Assert.Equal(inEffect, Given.Settings(inEffect).InEffect(analysis).ToJsonString());
        });
}
