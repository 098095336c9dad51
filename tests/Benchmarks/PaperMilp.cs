using System.Diagnostics;
using EnergyMesh.Control.V1;
using Google.OrTools.LinearSolver;

namespace EnergyMesh.Benchmarks;

/// <summary>The controller as Dumas et al. state it: the mixed-integer program (20), solved at every step.</summary>
internal static class PaperMilp
{
    /// <returns>The day's profit, and the solver's time for each step, without that of building the model.</returns>
    public static (double Profit, List<double> Seconds) Operate(string name, SessionSetup day, double[] measuredKw)
    {
        var (stored, profit, seconds) = (0.0, 0.0, new List<double>());
        for (var now = 0; now < measuredKw.Length; now++)
        {
            using var solver = Solver.CreateSolver(name);
            solver.SetSolverSpecificParametersAsString(name == "HIGHS" ? "output_flag=false" : "");
            var (charge, earned) = Build(solver, day, now, measuredKw[now], stored);
            var started = Stopwatch.GetTimestamp();
            var status = solver.Solve();
            seconds.Add(Stopwatch.GetElapsedTime(started).TotalSeconds);
            if (status != Solver.ResultStatus.OPTIMAL)
            {
                throw new InvalidOperationException($"{name} ended period {now} as {status}.");
            }

            stored = Math.Clamp(charge.SolutionValue(), 0, day.Plant.Battery.CapacityKwh);
            profit += earned.SolutionValue();
        }

        return (profit, seconds);
    }

    private static (Variable Charge, Variable Profit) Build(
        Solver solver, SessionSetup day, int now, double measuredKw, double storedKwh)
    {
        var (battery, contract, hours) = (day.Plant.Battery, day.Contract, day.PeriodHours);
        var (before, count) = (solver.MakeNumVar(storedKwh, storedKwh, ""), day.EngagementKw.Count);
        var firstCharge = before;
        var firstProfit = solver.MakeNumVar(double.NegativeInfinity, double.PositiveInfinity, "");
        for (var t = now; t < count; t++)
        {
            var export = UpTo(day.Plant.CapacityKw);
            var generation = UpTo(t == now ? measuredKw : day.Forecast.PointKw[t]);
            var (charge, discharge) = (UpTo(battery.MaxChargeKw), UpTo(battery.MaxDischargeKw));
            var (under, over) = (UpTo(double.PositiveInfinity), UpTo(double.PositiveInfinity));
            var (stored, charges) = (UpTo(t == count - 1 ? 0 : battery.CapacityKwh), solver.MakeBoolVar(""));
            var gain = (battery.ChargeEfficiency * charge) - (discharge / battery.DischargeEfficiency);
            solver.Add(charge <= battery.MaxChargeKw * charges);
            solver.Add(discharge <= battery.MaxDischargeKw * (1 - charges));
            solver.Add(export - generation - discharge + charge == 0);
            solver.Add(stored - before - (hours * gain) == 0);
            solver.Add(export + under >= day.EngagementKw[t] - contract.ToleranceKw);
            solver.Add(export - over <= day.EngagementKw[t] + contract.ToleranceKw);

            var price = hours * contract.PricePerKwh[t];
            solver.Objective().SetCoefficient(export, -price);
            solver.Objective().SetCoefficient(under, price * contract.PenaltyFactor);
            solver.Objective().SetCoefficient(over, price * contract.PenaltyFactor);
            if (t == now)
            {
                solver.Add(firstProfit - (price * (export - (contract.PenaltyFactor * (under + over)))) == 0);
                firstCharge = stored;
            }

            before = stored;
        }

        return (firstCharge, firstProfit);

        Variable UpTo(double most) => solver.MakeNumVar(0, most, "");
    }
}
