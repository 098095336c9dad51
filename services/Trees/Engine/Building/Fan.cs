using System.Numerics.Tensors;
using EnergyMesh.Processes;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Building;

/// <summary>The scenarios of a valid study with its defaults, given or drawn, and the measure between them.</summary>
internal sealed class Fan
{
    // By series, period and scenario.
    private readonly double[][][] values;

    public Fan(ScenarioTreeStudy study, CancellationToken cancellation)
    {
        var size = FanSize.Of(study);
        (ScenarioCount, PeriodCount) = (size.Scenarios, size.Periods);
        Names = study.Fan is { } fan
            ? [.. fan.Series.Select(series => series.Name)]
            : [.. study.Process.Series.Select(series => series.Name)];
        Probability = study.Fan?.Weights is { Count: > 0 } weights
            ? [.. weights]
            : [.. Enumerable.Repeat(1.0, ScenarioCount)];
        TensorPrimitives.Divide(Probability, Probability.Sum(), Probability);

        var periods = Enumerable.Range(0, PeriodCount);
        values = [.. Names.Select(_ => periods.Select(_ => new double[ScenarioCount]).ToArray())];
        Fill(study, cancellation);
        Spreads = [.. Enumerable.Range(0, Names.Length).Select(Spread)];
        Scales = [.. Spreads.Select((spread, series) => study.Fan?.Series[series] is { HasScale: true } given
            ? given.Scale
            : spread)];
        Varying = [.. Enumerable.Range(0, Names.Length).Where(series => Spreads[series] > 0)];
    }

    public int ScenarioCount { get; }

    public int PeriodCount { get; }

    public string[] Names { get; }

    public double[] Probability { get; }

    public double[] Spreads { get; }

    public double[] Scales { get; }

    /// <summary>The series in which some scenarios differ. Only they count in a distance.</summary>
    public int[] Varying { get; }

    /// <summary>Every scenario's value of one series in one period.</summary>
    public double[] At(int series, int period) => values[series][period];

    // Taken about the first scenario, so that equal values are their own mean exactly.
    public double Mean(int series, int period)
    {
        var row = At(series, period);
        return row[0] + row.Select((value, scenario) => Probability[scenario] * (value - row[0])).Sum();
    }

    /// <summary>The expected square of the distance from the period's mean.</summary>
    public double Variance(int series, int period)
    {
        var mean = Mean(series, period);
        return At(series, period).Select((value, scenario) => Probability[scenario] * (value - mean) * (value - mean))
            .Sum();
    }

    private double Spread(int series) =>
        Math.Sqrt(Enumerable.Range(0, PeriodCount).Average(period => Variance(series, period)));

    private void Fill(ScenarioTreeStudy study, CancellationToken cancellation)
    {
        var process = study.Process is null ? null : new Autoregression(study.Process);
        double[] floors = [.. Names.Select((_, i) => study.NonNegativeSeries.Contains(i) ? 0 : double.MinValue)];
        for (var scenario = 0; scenario < ScenarioCount; scenario++)
        {
            cancellation.ThrowIfCancellationRequested();
            var drawn = process?.Sample(study.Seed, scenario);
            for (var series = 0; series < Names.Length; series++)
            {
                var path = drawn?[series] ?? [.. study.Fan.Series[series].Scenarios[scenario].Values];
                for (var period = 0; period < PeriodCount; period++)
                {
                    values[series][period][scenario] = Math.Max(floors[series], path[period]);
                }
            }
        }
    }
}
