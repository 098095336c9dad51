using System.Diagnostics;
using EnergyMesh.Control.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Benchmarks;

/// <summary>Every plan under every controller, on the days on which none of our settings was chosen.</summary>
internal static class BacktestBenchmarks
{
    private const string Papers = "paper-";

    public static async Task RunAsync(Product product)
    {
        var study = await UliegeDays.BacktestAsync();
        var asked = study.FirmingBacktest;
        var named = asked.Strategies.Select(strategy => strategy.Name).ToList();
        ReplaceGridByStrategies(asked);

        // Our settings were chosen on two of every three days, other than the paper's test days.
        asked.ScoredDays.Add((await UliegeDays.LoadAsync()).Select(day => day.Date)
            .Where((date, index) => index % 3 == 2 || UliegeDays.TestDates.Contains(date)));
        var result = (await product.SolveAsync(study)).FirmingBacktest;
        int[] all = [.. Enumerable.Range(0, result.Days.Count)];
        int[] testDays = [.. all.Where(day => UliegeDays.TestDates.Contains(result.Days[day].Date))];
        Case[] cases = [.. new[] { all, testDays }.SelectMany(days => asked.Controllers.Select(controller => new Case(
            days,
            controller,
            days.Sum(day => result.Days[day].HindsightProfit),
            result.Pairings.Where(pairing => pairing.Controller == controller)
                .ToDictionary(pairing => pairing.Strategy, pairing => days.Sum(day => pairing.DailyProfits[day])))))];

        MarkdownTable.Head("Days", "Controller", "The paper's best plan", "Profit", "Our best", "Profit", "Our lead");
        Array.ForEach(cases, PrintLead);

        Console.WriteLine();
        MarkdownTable.Head(["Plan", .. cases.Select(one => $"{one.Controller.Label()}, {one.Days.Length} days")]);
        foreach (var name in named)
        {
            MarkdownTable.Row([$"`{name}`", .. cases.Select(one => $"{100 * one.Profits[name] / one.Hindsight:F1}%")]);
        }

        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"\nHindsight: {cases[0].Hindsight:N2} and {cases[^1].Hindsight:N2}.");
        Console.WriteLine($"Plans: {asked.Strategies.Count}. CPU: {process.TotalProcessorTime.TotalSeconds:F0} s.");
        Console.WriteLine($"Time: {result.Report.Seconds:F0} s. Peak memory: {process.PeakWorkingSet64 / 1e6:F0} MB.");
    }

    private static void PrintLead(Case one)
    {
        var byOrigin = one.Profits.ToLookup(plan => plan.Key.StartsWith(Papers, StringComparison.Ordinal));
        var papers = byOrigin[true].MaxBy(plan => plan.Value);
        var ours = byOrigin[false].MaxBy(plan => plan.Value);
        MarkdownTable.Row(
            $"{one.Days.Length}",
            one.Controller.Label(),
            $"`{papers.Key}`",
            Profit(papers.Value),
            $"`{ours.Key}`",
            Profit(ours.Value),
            $"{100 * ((ours.Value / papers.Value) - 1):+0.0;-0.0}%");

        string Profit(double profit) => $"{profit:N0} ({100 * profit / one.Hindsight:F1}%)";
    }

    /// <summary>A grid runs under the paper's controller only, so its cells become strategies.</summary>
    private static void ReplaceGridByStrategies(FirmingBacktestStudy study)
    {
        foreach (var quantile in study.Grid.Quantiles)
        {
            var level = $"q{100 * quantile:F0}";
            Add(new() { Name = $"{Papers}{level}", Deterministic = new() { Quantile = quantile } });
            foreach (var budget in study.Grid.Budgets)
            {
                var name = $"{Papers}robust-{level}-{budget}";
                Add(new() { Name = name, Robust = new() { Quantile = quantile, Budget = budget } });
            }
        }

        study.Grid = null;

        void Add(Strategy strategy)
        {
            if (study.Strategies.All(other => other.Name != strategy.Name))
            {
                study.Strategies.Add(new Strategy(strategy) { Controller = Controller.RecedingHorizon });
            }
        }
    }

    /// <summary>The profit of each plan on some days under one controller.</summary>
    private sealed record Case(int[] Days, Controller Controller, double Hindsight, Dictionary<string, double> Profits);
}
