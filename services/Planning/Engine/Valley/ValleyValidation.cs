using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>Refuses a valley that has no meaning, or that would cost too much time or memory.</summary>
internal sealed class ValleyValidation(HydroValleyStudy study)
{
    private const int MaxPeriods = 500;
    private const int MaxReservoirs = 30;
    private const int MaxMachines = 100;
    private const int MaxPoints = 20;
    private const int MaxNameLength = 60;
    private const int MaxDecisions = 15_000;

    // Far beyond any river or currency, and close enough that no product overflows.
    private static readonly Interval Price = new(-1e9, 1e9);
    private static readonly Interval Volume = new(0, 1e13);
    private static readonly Interval Flow = new(0, 1e6);
    private static readonly Interval Capacity = new(1e-6, 1e6);

    private readonly Violations violations = new();
    private readonly HashSet<string> machineNames = [];

    public static Interval PeriodHours { get; } = new(0.0166, 744);

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public void Check()
    {
        violations.Number("periodHours", study.PeriodHours, PeriodHours);
        violations.Number("reliability", study.Reliability, new Interval(1e-6, 1 - 1e-6));
        violations.Number("levelPathCount", study.LevelPathCount, new Interval(0, 100));
        Size("pricePerMwh", study.PricePerMwh.Count, 1, MaxPeriods, "periods");
        Size("reservoirs", study.Reservoirs.Count, 1, MaxReservoirs, "reservoirs");
        Size("turbines", study.Turbines.Count, 0, MaxMachines, "turbines");
        Size("pumps", study.Pumps.Count, 0, MaxMachines, "pumps");
        violations.ThrowIfAny();

        violations.Numbers("pricePerMwh", study.PricePerMwh, Price);
        var names = new HashSet<string>();
        foreach (var (n, reservoir) in study.Reservoirs.Index())
        {
            Name($"reservoirs[{n}].name", reservoir.Name, names, "reservoir");
        }

        violations.ThrowIfAny();
        Each("reservoirs", study.Reservoirs, CheckReservoir);
        Each("turbines", study.Turbines, CheckTurbine);
        Each("pumps", study.Pumps, CheckPump);
        CheckCycles();
        CheckMethods();
        CheckDecisionCount();
        new InflowValidation(study, violations).Check();
        violations.ThrowIfAny();
    }

    private static void Each<T>(string field, IEnumerable<T> items, Action<string, T> check)
    {
        foreach (var (i, item) in items.Index())
        {
            check($"{field}[{i}]", item);
        }
    }

    private void CheckReservoir(string path, ValleyReservoir reservoir)
    {
        violations.RequiredNumber(
            $"{path}.initialVolumeM3", reservoir.HasInitialVolumeM3, reservoir.InitialVolumeM3, Volume);
        var (least, most) = (reservoir.MinVolumeM3, reservoir.MaxVolumeM3);
        var hasLimits = violations.Require(most.Count > 0, $"{path}.maxVolumeM3", "is missing.")
            && Series($"{path}.maxVolumeM3", most, Volume)
            && (least.Count == 0 || Series($"{path}.minVolumeM3", least, Volume));
        for (var t = 0; hasLimits && t < study.PeriodCount; t++)
        {
            var floor = least.ElementAtOrDefault(t);
            hasLimits = violations.Require(
                    floor <= most[t], $"{path}.minVolumeM3[{t}]", $"is {floor}, above the greatest volume, {most[t]}.")
                && violations.Require(
                    floor < most[t] || reservoir.InflowSeries == "",
                    $"{path}.maxVolumeM3[{t}]",
                    $"is {floor}, like the least volume; a level with a random inflow needs room between them.");
        }

        if (reservoir.InflowM3PerS.Count > 0)
        {
            Series($"{path}.inflowM3PerS", reservoir.InflowM3PerS, Flow with { Lower = -Flow.Upper });
        }

        violations.Number($"{path}.maxSpillM3PerS", reservoir.MaxSpillM3PerS, Flow);
        CheckOutlet(path, reservoir);
        CheckWaterValues($"{path}.waterValues", reservoir.WaterValues);
    }

    private void CheckOutlet(string path, ValleyReservoir reservoir)
    {
        if (reservoir.Downstream != "")
        {
            Reservoir($"{path}.downstream", reservoir.Downstream);
        }

        var (field, recent) = ($"{path}.recentReleaseM3PerS", reservoir.RecentReleaseM3PerS);
        if (violations.Number($"{path}.delayHours", reservoir.DelayHours, new Interval(0, 744))
            && violations.Numbers(field, recent, Flow))
        {
            var count = study.PeriodsIn(reservoir.DelayHours);
            violations.Require(
                recent.Count <= 1 || recent.Count == count,
                field,
                $"has {recent.Count} values; it must have one, or one for each of the {count} periods that a delay of "
                + $"{reservoir.DelayHours} hours reaches back into.");
        }
    }

    private void CheckWaterValues(string field, IReadOnlyList<WaterValue> values)
    {
        var isSound = Size(field, values.Count, 0, MaxPoints, "values");
        for (var k = 0; isSound && k < values.Count; k++)
        {
            var (path, value, before) = ($"{field}[{k}]", values[k], values.ElementAtOrDefault(k - 1));
            isSound = violations.Number($"{path}.aboveM3", value.AboveM3, Above(before?.AboveM3, Volume))
                && violations.RequiredNumber($"{path}.valuePerM3", value.HasValuePerM3, value.ValuePerM3, Price)
                && violations.Require(
                    !(value.ValuePerM3 > before?.ValuePerM3),
                    $"{path}.valuePerM3",
                    $"is {value.ValuePerM3}, above the {before?.ValuePerM3} before it; a fuller reservoir must not "
                    + "make water dearer.");
        }
    }

    private void CheckTurbine(string path, ValleyTurbine turbine)
    {
        Name($"{path}.name", turbine.Name, machineNames, "turbine or pump");
        Reservoir($"{path}.reservoir", turbine.Reservoir);
        var isSound = Size($"{path}.curve", turbine.Curve.Count, 1, MaxPoints, "points");
        var (before, steepest) = (new OutputPoint(), double.PositiveInfinity);
        for (var k = 0; isSound && k < turbine.Curve.Count; k++)
        {
            var (field, point) = ($"{path}.curve[{k}]", turbine.Curve[k]);
            var slope = (point.PowerMw - before.PowerMw) / (point.FlowM3PerS - before.FlowM3PerS);
            var flows = Above(k == 0 ? null : before.FlowM3PerS, Capacity);
            isSound = violations.Number($"{field}.flowM3PerS", point.FlowM3PerS, flows)
                && violations.Number($"{field}.powerMw", point.PowerMw, Flow with { Lower = before.PowerMw })
                && violations.Require(
                    slope <= steepest * (1 + 1e-9),
                    $"{field}.powerMw",
                    $"is {point.PowerMw}, which adds {slope:G4} MW for each m³/s after {steepest:G4} before; the "
                    + "curve must not get steeper.");
            (before, steepest) = (point, slope);
        }
    }

    private void CheckPump(string path, ValleyPump pump)
    {
        Name($"{path}.name", pump.Name, machineNames, "turbine or pump");
        if (Reservoir($"{path}.from", pump.From) & Reservoir($"{path}.to", pump.To))
        {
            violations.Require(pump.From != pump.To, $"{path}.to", $"is \"{pump.To}\", which it also draws from.");
        }

        violations.Number($"{path}.maxFlowM3PerS", pump.MaxFlowM3PerS, Capacity);
        violations.Number($"{path}.maxPowerMw", pump.MaxPowerMw, Capacity);
    }

    private void CheckCycles()
    {
        foreach (var (n, start) in study.Reservoirs.Index())
        {
            List<string> way = [start.Name];
            while (way.Count <= study.Reservoirs.Count && study.IndexOf(way[^1]) is >= 0 and var here)
            {
                way.Add(study.Reservoirs[here].Downstream);
                if (way[^1] == start.Name)
                {
                    violations.Add(
                        $"reservoirs[{n}].downstream",
                        $"makes a cycle: {string.Join(" → ", way)}. Only a pump takes water back.");
                    return;
                }
            }
        }
    }

    // The general model would refuse its binaries, which the user never wrote.
    private void CheckMethods()
    {
        var options = study.Options ?? new ChanceOptions();
        var period = study.PricePerMwh.ToList().FindIndex(price => price < 0);
        var field = options.Method == ChanceMethod.Sqp ? "options.method"
            : options.Compare.IndexOf(ChanceMethod.Sqp) is >= 0 and var place ? $"options.compare[{place}]"
            : null;
        if (field is not null && period >= 0 && study.Turbines.FirstOrDefault(one => one.Curve.Count > 1) is { } bent)
        {
            violations.Add(
                field,
                $"is CHANCE_METHOD_SQP, which cannot keep {Violations.Excerpt(bent.Name)} on its curve at the negative "
                + $"price of {study.NameOf(period)}. Use CHANCE_METHOD_HYPERPLANES.");
        }
    }

    private void CheckDecisionCount()
    {
        var each = study.Turbines.Sum(turbine => (long)turbine.Curve.Count) + study.Pumps.Count
            + study.Reservoirs.Sum(reservoir => reservoir.MaxSpillM3PerS > 0 ? 2 : 1);
        violations.Require(
            each * study.PeriodCount <= MaxDecisions,
            "pricePerMwh",
            $"has {study.PeriodCount} periods; a valley with {each} levels, spillways, pumps and points of curves may "
            + $"have at most {MaxDecisions / each}.");
    }

    private static Interval Above(double? before, Interval allowed) =>
        before is { } lower ? allowed with { Lower = lower, OpenBelow = true } : allowed;

    private bool Size(string field, int count, int least, int most, string things) => violations.Require(
        count >= least && count <= most, field, $"has {count} {things}; it must have {least} to {most}.");

    private void Name(string field, string name, HashSet<string> taken, string kind) => _ =
        violations.Require(!string.IsNullOrWhiteSpace(name), field, "is missing.")
        && violations.Require(name.Length <= MaxNameLength, field, $"is longer than {MaxNameLength} characters.")
        && violations.Require(!name.Any(char.IsControl), field, "has a line break or another control character.")
        && violations.Require(taken.Add(name), field, $"is \"{name}\", the name of another {kind}.");

    private bool Reservoir(string field, string name) => violations.Require(
        study.IndexOf(name) >= 0,
        field,
        (name == "" ? "is missing. " : $"is \"{Violations.Excerpt(name)}\", which is no reservoir. ")
        + Spelling.Suggest(name, [.. study.Reservoirs.Select(reservoir => reservoir.Name)]));

    // A study file repeats one number to its longest list, which may be the trend of a fit that outlasts the plan.
    private bool Series(string field, IReadOnlyList<double> values, Interval allowed) =>
        values.Count > study.PeriodCount && values.All(values[0].Equals)
            ? violations.Numbers(field, values, allowed)
            : violations.Series(field, values, allowed, "pricePerMwh", study.PeriodCount);
}
