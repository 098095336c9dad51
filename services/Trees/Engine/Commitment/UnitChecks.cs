using EnergyMesh.Contracts;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>Checks the thermal unit that a study holds at <paramref name="path"/>.</summary>
internal sealed class UnitChecks(Violations violations, string path, ThermalUnit unit)
{
    private const int LongestName = 60;
    private const int MostCorners = 32;
    private const int MostStartSteps = 16;
    private const int MostPeriods = 10_000;
    private const int MostStates = 10_000_000;

    // Far beyond any plant or currency, and close enough that no product overflows.
    private static readonly Interval Power = new(0, 1e7);
    private static readonly Interval Ramp = new(0, 1e9, OpenBelow: true);
    private static readonly Interval Money = new(0, 1e12);

    // Files round the ends of a curve and a unit's limits apart.
    private double Rounding => 1e-9 * unit.MaxMw;

    /// <summary>
    /// The initial output, moved onto a limit that it passes by rounding. The stop limit is one, since an output just
    /// above it would keep the unit on for another period.
    /// </summary>
    public static double SnappedInitialMw(ThermalUnit unit)
    {
        var outputs = unit.InitiallyOn ? new Interval(unit.MinMw, unit.MaxMw) : new Interval(0, 0);
        var mw = outputs.Snap(unit.InitialMw, unit.MaxMw);
        return unit is { InitiallyOn: true, HasStopLimitMw: true } && unit.StopLimitMw < unit.MaxMw
            ? (outputs with { Upper = Math.Max(unit.MinMw, unit.StopLimitMw) }).Snap(mw, unit.MaxMw)
            : mw;
    }

    public void Check(double periodHours, int nodeCount)
    {
        Require(
            unit.Name.Length <= LongestName,
            "name",
            $"has {unit.Name.Length} characters; it may have at most {LongestName}.");
        var hasRange = Number("minMw", unit.MinMw, Power) & Number("maxMw", unit.MaxMw, new Interval(1e-6, 1e7))
            && Require(unit.MinMw <= unit.MaxMw, "minMw", $"is {unit.MinMw}, above maxMw, {unit.MaxMw}.");
        if (hasRange)
        {
            CheckFuel();
            CheckRamps();
        }

        // A dynamic program has a state for each node and each period of these times.
        var duration = new Interval(0, periodHours * Math.Min(MostPeriods, MostStates / nodeCount));
        Number("minUpHours", unit.MinUpHours, duration);
        Number("minDownHours", unit.MinDownHours, duration);
        Number("initialHours", unit.InitialHours, Interval.NonNegative);
        CheckStarts(duration);
    }

    private void CheckFuel()
    {
        var points = unit.CostCurve;
        var hasTerms = Number("fixedCostPerHour", unit.FixedCostPerHour, Money)
            & Number("costPerMwh", unit.CostPerMwh, Money)
            & Number("quadraticCostPerMw2Hour", unit.QuadraticCostPerMw2Hour, Money);
        if (points.Count == 0 || !hasTerms)
        {
            return;
        }

        _ = Require(
                unit is { FixedCostPerHour: 0, CostPerMwh: 0, QuadraticCostPerMw2Hour: 0 },
                "costCurve",
                "is given beside fixedCostPerHour, costPerMwh or quadraticCostPerMw2Hour; give the cost in one way.")
            && Require(
                points.Count <= MostCorners, "costCurve", $"has {points.Count} points; the most is {MostCorners}.")
            && End(0, unit.MinMw, "start at minMw")
            && End(points.Count - 1, unit.MaxMw, "end at maxMw")
            && Enumerable.Range(0, points.Count).All(CheckPoint);

        bool End(int k, double limit, string words) => Require(
            Math.Abs(points[k].Mw - limit) <= Rounding,
            $"costCurve[{k}].mw",
            $"is {points[k].Mw}; the curve must {words}, {limit}.");
    }

    private bool CheckPoint(int k)
    {
        var (points, cost) = (unit.CostCurve, $"costCurve[{k}].costPerHour");
        return Number(cost, points[k].CostPerHour, Money) && (k == 0 || (
            Require(
                points[k].Mw > points[k - 1].Mw + (2 * Rounding),
                $"costCurve[{k}].mw",
                $"is {points[k].Mw}; it must be above that of the point before, {points[k - 1].Mw}.")
            && Require(Slope(k) >= 0, cost, $"is {points[k].CostPerHour}; the cost must not fall as output rises.")
            && (k == 1 || Require(
                Slope(k) >= Slope(k - 1) * (1 - 1e-8),
                cost,
                $"makes the marginal cost fall from {Slope(k - 1):G10} to {Slope(k):G10}; it must be convex."))));

        double Slope(int end) =>
            (points[end].CostPerHour - points[end - 1].CostPerHour) / (points[end].Mw - points[end - 1].Mw);
    }

    private void CheckRamps()
    {
        var limit = new Interval(unit.MinMw, 1e9) { LowerField = "minMw" };
        Optional("rampUpMwPerHour", unit.HasRampUpMwPerHour, unit.RampUpMwPerHour, Ramp);
        Optional("rampDownMwPerHour", unit.HasRampDownMwPerHour, unit.RampDownMwPerHour, Ramp);
        Optional("startLimitMw", unit.HasStartLimitMw, Rounded(unit.StartLimitMw), limit);
        Optional("stopLimitMw", unit.HasStopLimitMw, Rounded(unit.StopLimitMw), limit);
        var initialMw = SnappedInitialMw(unit);
        if (!unit.InitiallyOn)
        {
            Require(initialMw == 0, "initialMw", $"is {unit.InitialMw}, but the unit is not initially on.");
        }
        else if (unit.HasInitialMw)
        {
            var running = new Interval(unit.MinMw, unit.MaxMw) { LowerField = "minMw", UpperField = "maxMw" };
            Number("initialMw", initialMw, running);
        }
        else
        {
            Require(
                unit is { HasRampUpMwPerHour: false, HasRampDownMwPerHour: false, HasStopLimitMw: false },
                "initialMw",
                "is missing; the unit is initially on, and its ramp and stop limits start from that output.");
        }

        double Rounded(double mw) => mw >= unit.MinMw - Rounding ? Math.Max(mw, unit.MinMw) : mw;
    }

    private void CheckStarts(Interval duration)
    {
        var steps = unit.StartCosts;
        _ = Require(
            steps.Count <= MostStartSteps, "startCosts", $"has {steps.Count} steps; the most is {MostStartSteps}.")
            && Enumerable.Range(0, steps.Count).All(k =>
                Number($"startCosts[{k}].hoursOff", steps[k].HoursOff, duration)
                && Number($"startCosts[{k}].cost", steps[k].Cost, Money)
                && (k == 0 || FollowsOn(k)));

        bool FollowsOn(int k) =>
            Require(
                steps[k].HoursOff > steps[k - 1].HoursOff,
                $"startCosts[{k}].hoursOff",
                $"is {steps[k].HoursOff}; it must be above that of the step before, {steps[k - 1].HoursOff}.")
            && Require(
                steps[k].Cost >= steps[k - 1].Cost,
                $"startCosts[{k}].cost",
                $"is {steps[k].Cost}; a start must not cost less than after a shorter time off, {steps[k - 1].Cost}.");
    }

    private void Optional(string field, bool present, double value, Interval allowed) =>
        _ = !present || Number(field, value, allowed);

    private bool Number(string field, double value, Interval allowed) =>
        violations.Number($"{path}.{field}", value, allowed);

    private bool Require(bool holds, string field, string description) =>
        violations.Require(holds, $"{path}.{field}", description);
}
