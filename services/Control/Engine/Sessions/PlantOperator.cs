using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Firming;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Control.Engine.Sessions;

/// <summary>A day's controller on one forecast. Every set-point that it gives has been audited.</summary>
public sealed class PlantOperator
{
    private const double FinalChargeRounding = 1e-6;

    private readonly SessionSetup setup;
    private readonly IReadOnlyList<double> pointKw;
    private readonly PlantController controller;

    /// <param name="setup">A tidy setup, which is not changed afterwards.</param>
    /// <param name="scenarios">With none, the controller runs on the point forecast.</param>
    public PlantOperator(SessionSetup setup, IReadOnlyList<Scenario> scenarios)
    {
        this.setup = setup;
        Day = FirmingDay.Of(setup.PeriodHours, setup.Plant, setup.Contract);
        pointKw = setup.Forecast.Point()!;
        var kind = SessionRules.Running(setup, scenarios.Count > 0);
        controller = PlantController.Of(kind, Day, setup.EngagementKw, pointKw, scenarios);
    }

    internal FirmingDay Day { get; }

    /// <summary>Says so if the final charge is out of reach before the day begins.</summary>
    public string? OpeningWarning => ReachableFinalKwh(0, Day.Store.InitialKwh) is { } kwh ? OutOfReach(kwh) : null;

    /// <summary>The kWh that the controller would draw now. Charging is negative.</summary>
    /// <param name="measuredKw">The generation up to the present period, with NaN where it is not known.</param>
    /// <param name="storedKwh">The charge now.</param>
    internal double BestDraw(double[] measuredKw, double storedKwh)
    {
        var t = measuredKw.Length - 1;
        double[] known = [.. measuredKw[..t], double.IsNaN(measuredKw[t]) ? pointKw[t] : measuredKw[t]];
        return PeriodAt(t, known[t]).DrawnKwh(controller.Decide(known, storedKwh));
    }

    /// <summary>The best set-point that draws this energy, or what the period's limits allow of it.</summary>
    /// <param name="t">The period.</param>
    /// <param name="availableKw">The generation, or null for the forecast.</param>
    /// <param name="storedKwh">The charge at the start of the period.</param>
    /// <param name="drawnKwh">The energy to draw, which must not take the charge out of its band.</param>
    internal SetPoint Operate(int t, double? availableKw, double storedKwh, double drawnKwh)
    {
        var point = Unchecked(t, availableKw ?? pointKw[t], storedKwh, drawnKwh);
        if (SetPointAudit.Fault(setup, point, storedKwh) is { } rule)
        {
            point = Unchecked(t, point.AvailableKw, storedKwh, 0);
            point.Warnings.Add($"The controller's set-point broke {rule}, so the battery rests.");
        }

        if (ReachableFinalKwh(t + 1, point.StoredKwh) is { } reachable)
        {
            point.ReachableFinalKwh = reachable;
            point.Warnings.Add(OutOfReach(reachable));
        }

        return point;
    }

    private SetPoint Unchecked(int t, double availableKw, double storedKwh, double drawnKwh)
    {
        var (period, band) = (PeriodAt(t, availableKw), Day.Store.BandKwh);
        var operation = period.Operate(drawnKwh);
        var stored = storedKwh - period.DrawnKwh(operation);
        return new SetPoint
        {
            Period = t,
            AvailableKw = availableKw,
            GenerationKw = operation.Generation,
            ChargeKw = operation.Charge,
            DischargeKw = operation.Discharge,
            ExportKw = operation.Export,
            StoredKwh = band.Violation(stored) < 1e-12 * band.Upper ? band.Clamp(stored) : stored,
            Earnings = period.Settle(operation),
        };
    }

    /// <summary>Null if the final charge itself can be reached.</summary>
    private double? ReachableFinalKwh(int from, double storedKwh)
    {
        var reachable = Day.ReachableFinalKwh(pointKw, from, storedKwh);
        return Math.Abs(reachable - Day.Store.FinalKwh) > FinalChargeRounding * Day.Store.BandKwh.Upper
            ? reachable
            : null;
    }

    private string OutOfReach(double reachableKwh) =>
        $"The final charge of {Day.Store.FinalKwh} kWh is out of reach; the nearest is {reachableKwh:G6} kWh.";

    private Period PeriodAt(int t, double availableKw) => new(Day, t, setup.EngagementKw[t], availableKw);
}
