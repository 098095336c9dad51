using EnergyMesh.Common.V1;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using static Microsoft.Playwright.Assertions;

namespace EnergyMesh.Dashboard.Tests;

/// <summary>
/// One walk through every form and result, on the screen of a telephone. It is long, so it runs beside the others.
/// </summary>
[Collection("Every page")]
public sealed class EveryPageTests(Chromium chromium) : BrowserTest(chromium)
{
    private const string AllDrawn =
        "[...document.querySelectorAll('main div[role=img] > div')].every(plot => plot.querySelector('.trace'))";

    private const string Flaws = """
        () => {
            const all = selector => [...document.querySelectorAll(selector)];
            all('details').forEach(part => part.open = true);
            const name = control => control.ariaLabel
                || [...control.labels ?? [], ...control.ariaLabelledByElements ?? []]
                    .map(label => label.textContent).join('').trim()
                || (control.matches('a, button') ? control.textContent : '');
            const isBare = axis => axis.visible !== false && !axis.title?.text && !axis.ticktext;
            const width = document.documentElement.scrollWidth;
            return [
                ...all('input:not([type=hidden]), textarea, select, button, a[href], [role=progressbar]')
                    .filter(control => !name(control).trim()).map(control => `No label: ${control.outerHTML}`),
                ...all('.js-plotly-plot').filter(plot => [plot.layout.xaxis, plot.layout.yaxis].some(isBare))
                    .map(plot => `An axis of ${plot.id} has no title`),
                ...width > innerWidth ? [`The page is ${width} pixels wide`] : [],
            ];
        }
        """;

    private readonly List<string> flaws = [];

    protected override IMeshModule Planning { get; } = new PlanningModule();

    [Fact]
    public async Task Every_example_solves_on_pages_that_are_labelled_and_fit_400_pixels()
    {
        await Page.SetViewportSizeAsync(400, 800);
        await Page.GotoAsync("/");
        await SeeAsync("All services are up.");
        await Page.Keyboard.PressAsync("Tab");
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Page.Locator("h1")).ToBeFocusedAsync();
        await InspectAsync("home");

        List<Run> runs = [];
        foreach (var view in KindView.All)
        {
            foreach (var example in view.OtherExamples.Prepend(null))
            {
                runs.Add(await SolveAsync(view, example, runs));
            }
        }

        (string Address, string Text)[] others =
        [
            ("runs", "Tick two"), ($"runs/{runs[^1].Id}/compare/{runs[^2].Id}", "Inputs that differ"),
            ("models", "Train another"), ("data", "Files that it reads"), ("control", "No sessions yet"),
        ];
        foreach (var (address, text) in others)
        {
            await OpenAsync(address);
            await SeeAsync(text);
            await InspectAsync(address);
        }

        Assert.True(flaws.Count == 0, string.Join('\n', flaws));
        Assert.Empty(Example.All.Select(example => example.ToStudy().Name).Except(runs.Select(run => run.Name)));

        // The inspection finds what it looks for.
        await Page.EvaluateAsync("document.body.insertAdjacentHTML('beforeend', '<input style=\"width: 500px\">')");
        Assert.Equal(2, (await Page.EvaluateAsync<string[]>(Flaws)).Length);
    }

    private async Task<Run> SolveAsync(KindView view, Example? example, List<Run> earlier)
    {
        await OpenAsync(Links.ToForm(view));
        await Expect(Page.Locator("h1")).ToHaveTextAsync(view.Title);
        await Page.Locator("button[type=submit]").WaitForAsync();
        if (example?.ToStudy().Name is { } name)
        {
            await PressAsync(name);
            await Expect(FieldAt("name").Locator("input")).ToHaveValueAsync(name);
        }

        if (view is PredictionView)
        {
            var training = earlier.Select(run => run.Result.ForecastTraining).First(result => result is not null);
            await Input("Model id").FillAsync(training.Model.Id);
        }

        await InspectAsync($"The form of {example?.Name ?? view.Name}");
        await Page.Locator("button[type=submit]").ClickAsync();
        await Page.Locator(".verdict").WaitForAsync();
        await InspectAsync($"The result of {example?.Name ?? view.Name}");
        var run = await ShownRunAsync();
        Assert.NotEqual(Termination.Infeasible, run.Termination);
        return run;
    }

    private async Task InspectAsync(string page)
    {
        await Page.WaitForFunctionAsync(AllDrawn);
        flaws.AddRange((await Page.EvaluateAsync<string[]>(Flaws)).Select(flaw => $"{page}: {flaw}"));
    }
}
