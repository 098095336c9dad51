using EnergyMesh.Contracts;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>Recomputes a result's limits and cost from the study alone. One that fails is never returned.</summary>
internal sealed class ScheduleAudit(UnitCommitmentStudy study, ScenarioTree tree, UnitCommitmentResult result)
{
    private readonly double hours = study.PeriodHours;
    private readonly double slack = 1e-6 + (1e-8 * study.DemandMw.Max());

    /// <exception cref="SolverException">A limit, a balance, the cost or the bound is wrong.</exception>
    public void Check()
    {
        var cost = study.Units.Zip(result.Units, CheckUnit).Sum();
        foreach (var (plant, schedule) in study.Plants.Zip(result.Plants))
        {
            CheckPlant(plant, schedule);
        }

        for (var node = 0; node < tree.NodeCount; node++)
        {
            var renewable = result.RenewableMw[node];
            var supply = renewable + result.Units.Sum(unit => unit.OutputMw[node])
                + result.Plants.Sum(plant => plant.GenerationMw[node] - plant.PumpingMw[node]);
            var least = study.MinRenewableMw.ElementAtOrDefault(node);
            var most = study.RenewableMw.ElementAtOrDefault(node);
            var reserve = result.Units.Sum(unit => unit.ReserveMw[node]);
            Require(Math.Abs(supply - study.DemandMw[node]) <= slack, "balance of power", node);
            Require(renewable >= least && renewable <= most, "limits on renewables", node);
            Require(reserve >= study.ReserveMw.ElementAtOrDefault(node) - slack, "reserve", node);
        }

        if (!(Math.Abs(cost - result.ExpectedCost) <= 1e-7 * cost && result.LowerBound <= result.ExpectedCost))
        {
            throw new SolverException(
                $"The schedule failed its check: it costs {cost}, but was given a cost of {result.ExpectedCost} and a "
                + $"lower bound of {result.LowerBound}.");
        }
    }

    private static double FuelCost(ThermalUnit unit, double mw)
    {
        var points = unit.CostCurve;
        if (points.Count < 2)
        {
            return points.FirstOrDefault()?.CostPerHour
                ?? unit.FixedCostPerHour + (unit.CostPerMwh * mw) + (unit.QuadraticCostPerMw2Hour * mw * mw);
        }

        var k = 1;
        while (k < points.Count - 1 && points[k].Mw < mw)
        {
            k++;
        }

        var share = (mw - points[k - 1].Mw) / (points[k].Mw - points[k - 1].Mw);
        return double.Lerp(points[k - 1].CostPerHour, points[k].CostPerHour, share);
    }

    private static void Require(bool holds, string what, int node)
    {
        if (!holds)
        {
            throw new SolverException($"The schedule failed its check: it breaks the {what} at node {node}.");
        }
    }

    private void Limit(bool applies, double mw, double most, string what, int node) =>
        Require(!applies || mw <= most + slack, what, node);

    /// <returns>The unit's expected cost.</returns>
    private double CheckUnit(ThermalUnit unit, UnitSchedule schedule)
    {
        var (cost, hoursInState) = (0.0, new double[tree.NodeCount]);
        var initialHours = unit.HasInitialHours ? hours * Math.Floor((unit.InitialHours / hours) + 1e-9) : 1e18;
        foreach (var node in tree.Order)
        {
            var (on, mw, reserve) = (schedule.On[node], schedule.OutputMw[node], schedule.ReserveMw[node]);
            var (wasOn, mwBefore, reserveBefore, lasted) = tree.Parent[node] is >= 0 and var parent
                ? (schedule.On[parent], schedule.OutputMw[parent], schedule.ReserveMw[parent], hoursInState[parent])
                : (unit.InitiallyOn, unit.InitialMw, 0, initialHours);
            hoursInState[node] = hours + (on == wasOn ? lasted : 0);
            lasted += 1e-6 * hours;

            var (least, most) = on ? (unit.MinMw, unit.MaxMw + slack) : (0, 0);
            var rise = mw - least - (wasOn ? mwBefore - unit.MinMw : 0);
            var (starts, stops) = (on && !wasOn, wasOn && !on);
            Require(mw >= least && reserve >= 0 && mw + reserve <= most, "limits on output", node);
            Require(on || !unit.MustRun, "duty to run", node);
            Require(on == wasOn || lasted >= (wasOn ? unit.MinUpHours : unit.MinDownHours), "minimum time", node);
            Limit(unit.HasRampUpMwPerHour, rise + reserve, hours * unit.RampUpMwPerHour, "ramp up", node);
            Limit(unit.HasRampDownMwPerHour, -rise, hours * unit.RampDownMwPerHour, "ramp down", node);
            Limit(starts && unit.HasStartLimitMw, mw + reserve, unit.StartLimitMw, "start limit", node);
            Limit(stops && unit.HasStopLimitMw, mwBefore + reserveBefore, unit.StopLimitMw, "stop limit", node);

            var step = starts
                ? unit.StartCosts.LastOrDefault(step => step.HoursOff <= lasted) ?? unit.StartCosts.FirstOrDefault()
                : null;
            cost += tree.Probability[node] * ((on ? hours * FuelCost(unit, mw) : 0) + (step?.Cost ?? 0));
        }

        return cost;
    }

    private void CheckPlant(StoragePlant plant, PlantSchedule schedule)
    {
        for (var node = 0; node < tree.NodeCount; node++)
        {
            var (generation, pumping) = (schedule.GenerationMw[node], schedule.PumpingMw[node]);
            var (level, end) = (schedule.LevelMwh[node], plant.HasFinalMwh ? plant.FinalMwh : plant.InitialMwh);
            var before = tree.Parent[node] < 0 ? plant.InitialMwh : schedule.LevelMwh[tree.Parent[node]];
            var imbalance = before + (hours * ((plant.Efficiency * pumping) - generation)) - level;
            Require(generation >= 0 && generation <= plant.MaxGenerationMw, "limit of the turbines", node);
            Require(pumping >= 0 && pumping <= plant.MaxPumpingMw, "limit of the pumps", node);
            Require(level >= 0 && level <= plant.CapacityMwh, "limits of the reservoir", node);
            Require(Math.Abs(imbalance) <= (hours * slack) + (1e-11 * plant.CapacityMwh), "balance of storage", node);
            Require(!tree.IsLeaf(node) || level == end, "end level", node);
        }
    }
}
