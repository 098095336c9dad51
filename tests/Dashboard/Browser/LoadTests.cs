using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using EnergyMesh.Trees.V1;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EnergyMesh.Dashboard.Tests;

/// <summary>Large results, and many people at once.</summary>
public sealed class LoadTests(Chromium chromium) : BrowserTest(chromium)
{
    protected override IMeshModule Planning { get; } = new PlanningModule();

    [Fact]
    public async Task A_result_of_200000_nodes_opens_without_sending_every_node()
    {
        var study = Example.Named("pumped-storage").ToStudy();
        var (storage, random) = (study.PumpedStorage, new Random(1));

        // A root, and then 2,000 scenarios of 100 periods.
        var nodes = Enumerable.Range(0, 200_001).ToList();
        storage.Tree = new Tree
        {
            Parent = { nodes.Select(node => node == 0 ? -1 : Math.Max(0, node - 2000)) },
            Probability = { nodes.Select(node => node == 0 ? 1 : 1 / 2000.0) },
        };
        storage.PricePerMwh.Clear();
        storage.PricePerMwh.AddRange(nodes.Select(_ => 20 + (60 * random.NextDouble())));
        var received = 0L;
        Page.WebSocket += (_, socket) => socket.FrameReceived += (_, frame) =>
            Interlocked.Add(ref received, frame.Binary?.Length ?? frame.Text!.Length);

        await Page.GotoAsync($"/runs/{(await CreateAsync(study)).Id}");

        await SeeAsync("The first 400 of 200,001 rows.");
        foreach (var chart in new[] { "level", "output", "marginal-value", "price" })
        {
            Assert.Equal(102, (await PlottedAsync(chart, "Mean"))[0].Length);
        }

        // Less than one of its lists would take, at eight bytes a node.
        await PlottedAsync("tree", "Branches");
        TestContext.Current.TestOutputHelper!.WriteLine($"{received:N0} bytes came over the WebSocket.");
        Assert.InRange(received, 10_000, 8 * nodes.Count);
    }

    [Fact]
    public async Task Twenty_sessions_answer_clicks_while_a_long_run_goes_on()
    {
        IPage[] tabs = [Page, .. await Task.WhenAll(Enumerable.Range(1, 19).Select(_ => OpenTabAsync()))];
        await EachAsync(tab => tab.GotoAsync("/data"));
        await EachAsync(tab => tab.Locator("h1").WaitForAsync());
        var run = await CreateAsync(LongStudy());

        await EachAsync(tab => tab.Locator("nav a[href=runs]").ClickAsync());
        await EachAsync(tab => tab.GetByText(run.Name).ClickAsync());
        await EachAsync(tab => Expect(tab.Locator("[role=status]").First).ToHaveTextAsync("Solving"));

        Assert.Equal(RunState.Running, (await ShownRunAsync()).State);
        await PressAsync("Cancel the run");
        await EachAsync(tab => Expect(tab.Locator("main")).ToContainTextAsync("This run was cancelled"));

        Task EachAsync(Func<IPage, Task> act) => Task.WhenAll(tabs.Select(act));
    }

    // Genz's method takes every core, and cannot meet this tolerance.
    private static Study LongStudy()
    {
        var distribution = new GaussianDistribution
        {
            Mean = { new double[200] },
            Autoregressive = new() { StandardDeviation = 1, Correlation = 0.9 },
        };
        return new Study
        {
            Name = "A long run",
            RectangleProbability = new()
            {
                Distribution = distribution,
                Upper = { Enumerable.Repeat(2.0, 200) },
                Method = Method.Genz,
                AbsoluteTolerance = 1e-14,
                MaxSampleCount = 1 << 28,
            },
        };
    }
}
