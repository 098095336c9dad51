using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;

namespace EnergyMesh.Dashboard.Tests;

public sealed class ProbabilityJourneyTests(Chromium chromium) : BrowserTest(chromium)
{
    protected override IMeshModule Planning { get; } = new PlanningModule();

    [Fact]
    public async Task An_uploaded_matrix_of_200_gives_its_probability_its_convergence_and_the_limit_that_matters()
    {
        // One component must be above its mean, and the other limits are over six standard deviations out.
        var places = Enumerable.Range(0, 200).ToList();
        var matrix = places.Select(i => string.Join(',', places.Select(j => i == j ? "2.0002" : "1.0001")));
        await Page.GotoAsync("/");
        await AskAsync("Joint probability", "Enter my own figures");
        await UploadAsync(
            FieldAt("rectangleProbability.distribution.dense.values").Locator("input[type=file]"),
            "covariance.csv",
            string.Join('\n', matrix));
        await SeeAsync("200 rows of 200.");
        await Input("Mean").FillAsync("0");
        await Input("Lower limits").FillAsync(string.Join("; ", places.Select(i => i == 137 ? "0" : "-inf")));
        await Input("Upper limits").FillAsync("9");
        await Input("Method").GetByText("Genz's method").ClickAsync();
        await Input("Absolute tolerance").FillAsync("0.001");
        await PressAsync("Solve");

        await SeeAsync("Component 137");
        var result = (await ShownRunAsync()).Result.RectangleProbability;
        Assert.Equal(0.5, result.Probability, 0.001);
        var gains = Assert.Single(await PlottedAsync("profile", "Lower limit"));
        Assert.Equal(200, gains.Length);
        Assert.Equal(0.1 * 2 / Math.Sqrt(Math.Tau), gains[137], 1e-4);
        Assert.Equal(result.Probability, Assert.Single(await PlottedAsync("estimate", "Estimate"))[^1], 1e-12);
    }
}
