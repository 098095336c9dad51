using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Planning.Engine.Hedging;

/// <summary>The load or an availability in one period.</summary>
/// <param name="Mean">Its expected value.</param>
/// <param name="Name">Its name as a random quantity. Empty if it is certain.</param>
internal readonly record struct Quantity(double Mean, string Name = "");

/// <summary>Writes the load and the availabilities of a valid study as random quantities.</summary>
internal sealed class HedgingUncertainty
{
    private readonly double periodHours;

    public HedgingUncertainty(SupplyHedgingStudy study, Report report)
    {
        periodHours = study.PeriodHours;
        var load = study.Load;
        var periods = Enumerable.Range(0, load.Leader().Values.Count).ToList();
        if (load.Gaussian is { } gaussian)
        {
            General.Gaussian = new GaussianDistribution { Markov = new() };
            Load = AddGaussian(
                "load", periods, gaussian.MeanMw, gaussian.StandardDeviationMw, gaussian.HourlyCorrelation);
        }
        else if (load.Range is { } range)
        {
            General.Ranges = new RangeData();
            Load = periods.ConvertAll(t => AddRange($"load {t}", range.MeanMw[t], new(range.MinMw[t], range.MaxMw[t])));
        }
        else
        {
            var weights = load.Sample.Scenarios.Select(scenario => scenario.HasWeight ? scenario.Weight : 1).ToList();
            var total = weights.Sum();
            General.Scenarios = new ScenarioData();
            General.Scenarios.Scenarios.Add(weights.Select(one => new DataScenario { Probability = one / total }));
            Load = periods.ConvertAll(t =>
                AddSample($"load {t}", load.Sample.Scenarios.Select(one => one.ValuesMw[t])));
        }

        Availability = [.. study.Sources.Select((source, i) => AddSource(i, source.Availability, periods, report))];
        General = General.Names.Count > 0 ? General : StudyExtensions.NoUncertainty();
    }

    public Uncertainty General { get; } = new();

    public List<Quantity> Load { get; }

    /// <summary>For each source and period.</summary>
    public List<Quantity>[] Availability { get; }

    private List<Quantity> AddSource(int index, SourceAvailability? given, List<int> periods, Report report)
    {
        var name = $"availability {index}";
        if (given is null || !given.IsRandom())
        {
            return periods.ConvertAll(t => new Quantity(given?.Mean[t] ?? 1));
        }

        if (General.Gaussian is not null)
        {
            var hourly = given.HasHourlyCorrelation
                ? given.HourlyCorrelation
                : report.Default($"sources[{index}].availability.hourlyCorrelation", 0);
            return AddGaussian(name, periods, given.Mean, given.StandardDeviation, hourly);
        }

        return periods.ConvertAll(t => General.Ranges is not null
            ? AddRange($"{name} {t}", given.Mean[t], given.RangeIn(t))
            : AddSample($"{name} {t}", given.Scenarios.Select(scenario => scenario.Values[t])));
    }

    /// <summary>All processes form one Markov chain, in which nothing links one to the next.</summary>
    private List<Quantity> AddGaussian(
        string name, List<int> periods, RepeatedField<double> means, RepeatedField<double> deviations, double hourly)
    {
        var quantities = periods.ConvertAll(t => new Quantity(means[t]));
        var (chain, last) = (General.Gaussian.Markov, default(int?));
        foreach (var t in periods.Where(t => deviations[t] * deviations[t] > 0))
        {
            if (General.Names.Count > 0)
            {
                chain.Correlations.Add(last is null ? 0 : Math.Pow(hourly, (t - last.Value) * periodHours));
            }

            General.Gaussian.Mean.Add(means[t]);
            chain.StandardDeviations.Add(deviations[t]);
            (quantities[t], last) = (Named($"{name} {t}", means[t]), t);
        }

        return quantities;
    }

    private Quantity AddRange(string name, double mean, Interval range)
    {
        General.Ranges.Mean.Add(mean);
        General.Ranges.Min.Add(range.Lower);
        General.Ranges.Max.Add(range.Upper);
        return Named(name, mean);
    }

    private Quantity AddSample(string name, IEnumerable<double> values)
    {
        var mean = 0.0;
        foreach (var (scenario, value) in General.Scenarios.Scenarios.Zip(values))
        {
            scenario.Values.Add(value);
            mean += scenario.Probability * value;
        }

        return Named(name, mean);
    }

    private Quantity Named(string name, double mean)
    {
        General.Names.Add(name);
        return new Quantity(mean, name);
    }
}
