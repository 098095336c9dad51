using EnergyMesh.Contracts;
using EnergyMesh.Firming;

namespace EnergyMesh.Control.Engine.Backtest;

/// <summary>The plant of a backtest. It takes no operation that a real one could not carry out.</summary>
internal static class OperationAudit
{
    /// <returns>The charge at the end of the period.</returns>
    /// <exception cref="SolverException">The operation breaks a limit or the balance.</exception>
    public static double Apply(FirmingDay day, int t, double availableKw, double storedKwh, Operation operation)
    {
        var ((generation, charge, discharge, export), store) = (operation, day.Store);
        var slack = 1e-9 * (day.CapacityKw + store.BandKwh.Upper);
        var gain = (charge * store.ChargeEfficiency) - (discharge / store.DischargeEfficiency);
        var stored = storedKwh + (day.Hours * gain);
        var holds = Within(generation, availableKw)
            && Within(charge, store.MaxChargeKw)
            && Within(discharge, store.MaxDischargeKw)
            && Within(export, day.Periods[t].MaxExportKw)
            && charge * discharge == 0
            && Math.Abs(generation + discharge - charge - export) <= slack
            && store.BandKwh.Violation(stored) <= slack;
        return holds
            ? store.BandKwh.Clamp(stored)
            : throw new SolverException($"The controller failed its check in period {t + 1}: {operation}.");

        bool Within(double value, double most) => value >= 0 && value <= most + slack;
    }
}
