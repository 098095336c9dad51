using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Hedging;

/// <summary>Refuses a study that has no meaning, or that would cost too much time or memory.</summary>
internal sealed class HedgingValidation(SupplyHedgingStudy study)
{
    private const int MaxPeriods = 744;
    private const int MaxSources = 50;
    private const double MaxPeriodCorrelation = 0.9995;

    private static readonly Interval Power = new(0, 1e9);
    private static readonly Interval Share = new(0, 1);

    private readonly Violations violations = new();
    private readonly (string Field, IReadOnlyList<double> Values) leader = study.Load.Leader();

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public void Check()
    {
        violations.Number("periodHours", study.PeriodHours, new Interval(0.0166, 8784));
        violations.RequiredNumber("reliability", study.HasReliability, study.Reliability, new(1e-6, 1 - 1e-6));
        _ = !study.HasMaxSurplusMw
            || violations.Number("maxSurplusMw", study.MaxSurplusMw, Power with { OpenBelow = true });
        ChanceValidation.CheckOptions(study.Options, violations);
        if (CheckSizes())
        {
            CheckLoad(study.Load);
            ChanceValidation.CheckNames(
                violations, [.. study.Sources.Select(source => source.Name)], i => $"sources[{i}].name");
            foreach (var (i, source) in study.Sources.Index())
            {
                CheckSource($"sources[{i}]", source);
            }
        }

        violations.ThrowIfAny();
    }

    private bool CheckSizes()
    {
        const int MaxQuantities = UncertaintyValidation.MaxQuantityCount;
        var (periods, sources) = (leader.Values.Count, study.Sources.Count);
        var uncertain = study.Sources.Count(source => source.Availability.IsRandom());
        return violations.Require(
                study.Load is { KnowledgeCase: not HedgedLoad.KnowledgeOneofCase.None },
                "load",
                "must have one of gaussian, range and sample.")
            && (study.Load.Sample?.Scenarios is not { } drawn
                || Size("load.sample.scenarios", drawn.Count, "scenarios", UncertaintyValidation.MaxScenarioCount))
            && Size(leader.Field, periods, "periods", MaxPeriods)
            && Size("sources", sources, "sources", MaxSources)
            && violations.Require(
                periods * (1 + uncertain) <= MaxQuantities,
                "sources",
                $"has {uncertain} with a random availability; over the {periods} periods of {leader.Field} the most "
                + $"is {(MaxQuantities / periods) - 1}.");

        bool Size(string field, int count, string things, int most) => violations.Require(
            count > 0 && count <= most, field, $"has {count:N0} {things}; it must have 1 to {most:N0}.");
    }

    private void CheckLoad(HedgedLoad load)
    {
        violations.Numbers(leader.Field, leader.Values, Power);
        if (load.Gaussian is { } gaussian)
        {
            const string Field = "load.gaussian.hourlyCorrelation";
            Series("load.gaussian.standardDeviationMw", gaussian.StandardDeviationMw, Power);
            _ = violations.Require(gaussian.HasHourlyCorrelation, Field, "is missing; 0 makes the periods independent.")
                && Correlation(Field, gaussian.HourlyCorrelation);
        }
        else if (load.Range is { } range)
        {
            _ = Series("load.range.minMw", range.MinMw, Power) && Series("load.range.maxMw", range.MaxMw, Power)
                && Within(leader.Field, range.MeanMw, t => new Interval(range.MinMw[t], range.MaxMw[t])
                {
                    LowerField = $"load.range.minMw[{t}]",
                    UpperField = $"load.range.maxMw[{t}]",
                });
        }
        else
        {
            _ = load.Sample.Scenarios.Index().All(entry => CheckScenario(entry.Index, entry.Item));
        }
    }

    private bool CheckScenario(int index, LoadScenario scenario)
    {
        var path = $"load.sample.scenarios[{index}]";
        return (index == 0 || Series($"{path}.valuesMw", scenario.ValuesMw, Power))
            && (!scenario.HasWeight || violations.Number($"{path}.weight", scenario.Weight, new(1e-12, 1e12)));
    }

    private void CheckSource(string path, SupplySource source)
    {
        violations.Require(
            Enum.IsDefined(source.Kind) && source.Kind != SourceKind.Unspecified,
            $"{path}.kind",
            "must be SOURCE_KIND_THERMAL, _HYDRO, _CONTRACT, _MARKET or _RENEWABLE.");
        violations.Require(
            Enum.IsDefined(source.Decision), $"{path}.decision", $"is {source.Decision}, which is unknown.");
        violations.Number($"{path}.fixedCost", source.FixedCost, new Interval(0, 1e14));
        violations.Number($"{path}.energyMwh", source.EnergyMwh, new Interval(0, 1e14));
        violations.Require(
            source.HasEnergyMwh || source.Kind != SourceKind.Hydro,
            $"{path}.energyMwh",
            "is missing; a hydro plant needs the energy that it may use.");
        if (Series($"{path}.maxMw", source.MaxMw, Power)
            && source.CostPerMwh.Count > 0 && Series($"{path}.costPerMwh", source.CostPerMwh, new(-1e9, 1e9)))
        {
            var most = study.PeriodHours * source.MaxMw.Zip(source.CostPerMwh, (mw, cost) => mw * Math.Abs(cost)).Sum();
            violations.Require(
                !(most > 1e14), $"{path}.costPerMwh", $"comes to {most:G3} in all; the most is 1e14.");
        }

        if (source.Availability is { } availability)
        {
            CheckAvailability($"{path}.availability", availability);
        }
    }

    private void CheckAvailability(string path, SourceAvailability given)
    {
        var load = study.Load;
        var fits = Needs("standardDeviation", given.StandardDeviation.Count > 0, load.Gaussian, "load.gaussian")
            & Needs("hourlyCorrelation", given.HasHourlyCorrelation, load.Gaussian, "load.gaussian")
            & Needs("min", given.Min.Count > 0, load.Range, "load.range")
            & Needs("max", given.Max.Count > 0, load.Range, "load.range")
            & Needs("scenarios", given.Scenarios.Count > 0, load.Sample, "load.sample");
        if (fits && given.Scenarios.Count > 0)
        {
            var (count, expected) = (given.Scenarios.Count, load.Sample.Scenarios.Count);
            _ = violations.Require(given.Mean.Count == 0, $"{path}.mean", "is given beside scenarios; keep one.")
                && violations.Require(
                    count == expected,
                    $"{path}.scenarios",
                    $"has {count} scenarios, but load.sample.scenarios has {expected}.")
                && given.Scenarios.Index().All(one =>
                    Series($"{path}.scenarios[{one.Index}].values", one.Item.Values, Share));
        }
        else if (fits && Series($"{path}.mean", given.Mean, Share))
        {
            _ = Optional("standardDeviation", given.StandardDeviation) && Optional("min", given.Min)
                && Optional("max", given.Max) && Correlation($"{path}.hourlyCorrelation", given.HourlyCorrelation)
                && Within($"{path}.mean", given.Mean, t => given.RangeIn(t) with
                {
                    LowerField = given.Min.Count > 0 ? $"{path}.min[{t}]" : null,
                    UpperField = given.Max.Count > 0 ? $"{path}.max[{t}]" : null,
                });
        }

        bool Needs(string field, bool isGiven, object? knowledge, string name) => violations.Require(
            !isGiven || knowledge is not null,
            $"{path}.{field}",
            $"needs {name}; load and availability must be described in the same way.");

        bool Optional(string field, IReadOnlyList<double> values) =>
            values.Count == 0 || Series($"{path}.{field}", values, Share);
    }

    private bool Correlation(string field, double hourly) =>
        violations.Number(field, hourly, new Interval(0, 1, OpenAbove: true)) && violations.Require(
            !(study.PeriodHours > 0 && Math.Pow(hourly, study.PeriodHours) > MaxPeriodCorrelation),
            field,
            $"is {hourly}, which correlates neighbouring periods by more than {MaxPeriodCorrelation} at periodHours "
            + $"of {study.PeriodHours}.");

    private bool Within(string field, IReadOnlyList<double> means, Func<int, Interval> range) =>
        means.Index().All(mean => violations.Number($"{field}[{mean.Index}]", mean.Item, range(mean.Index)));

    private bool Series(string field, IReadOnlyList<double> values, Interval allowed) =>
        violations.Series(field, values, allowed, leader.Field, leader.Values.Count);
}
