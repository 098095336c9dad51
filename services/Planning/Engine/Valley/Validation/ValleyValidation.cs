using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using static EnergyMesh.Planning.Engine.Valley.ValleyChecks;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>Refuses a valley that has no meaning, or that would cost too much time or memory.</summary>
internal sealed class ValleyValidation(HydroValleyStudy study)
{
    private const int MaxPeriods = 500;
    private const int MaxReservoirs = 30;
    private const int MaxMachines = 100;
    private const int MaxDecisions = 25_000;

    private readonly Violations violations = new();

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public void Check()
    {
        violations.Number("periodHours", study.PeriodHours, PeriodHours);
        if (study.HasInflowSeries || study.Reliability != 0)
        {
            violations.Number("reliability", study.Reliability, new Interval(1e-6, 1 - 1e-6));
        }

        violations.Number("levelPathCount", study.LevelPathCount, new Interval(0, 100));
        violations.Size("pricePerMwh", study.PricePerMwh.Count, 1, MaxPeriods, "periods");
        violations.Size("reservoirs", study.Reservoirs.Count, 1, MaxReservoirs, "reservoirs");
        violations.Size("turbines", study.Turbines.Count, 0, MaxMachines, "turbines");
        violations.Size("pumps", study.Pumps.Count, 0, MaxMachines, "pumps");
        violations.ThrowIfAny();

        violations.Numbers("pricePerMwh", study.PricePerMwh, Price);
        var names = new HashSet<string>();
        foreach (var (n, reservoir) in study.Reservoirs.Index())
        {
            violations.Name($"reservoirs[{n}].name", reservoir.Name, names, "reservoir");
        }

        violations.ThrowIfAny();
        new ReservoirValidation(study, violations).Check();
        new MachineValidation(study, violations).Check();
        CheckCycles();
        CheckDecisionCount();
        new InflowValidation(study, violations).Check();
        violations.ThrowIfAny();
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
}
