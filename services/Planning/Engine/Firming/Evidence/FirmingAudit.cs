using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>Recomputes a plan from the study's own fields. A plan that fails is never returned.</summary>
internal sealed class FirmingAudit(FirmingPlanStudy study, FirmingPlanResult result)
{
    private const double Tolerance = 1e-9;

    private readonly FirmingContract contract = study.Contract;
    private readonly Battery battery = study.Plant.Battery ?? new() { ChargeEfficiency = 1, DischargeEfficiency = 1 };
    private readonly double hours = study.PeriodHours;
    private readonly double capacity = study.Plant.CapacityKw;

    private int PeriodCount => contract.PricePerKwh.Count;

    private double PowerSlack => Tolerance * capacity;

    private double EnergySlack => Tolerance * ((capacity * hours / battery.DischargeEfficiency) + battery.CapacityKwh);

    private double InitialKwh => battery.HasInitialKwh ? battery.InitialKwh : battery.MinKwh;

    private double UnderFactor => contract.HasUnderPenaltyFactor ? contract.UnderPenaltyFactor : contract.PenaltyFactor;

    private double OverFactor => contract.HasOverPenaltyFactor ? contract.OverPenaltyFactor : contract.PenaltyFactor;

    /// <exception cref="SolverException">A limit, a balance, a profit or a bound is wrong.</exception>
    public static void Check(FirmingPlanStudy study, FirmingPlanResult result)
    {
        var audit = new FirmingAudit(study, result);
        audit.CheckEngagement();
        audit.CheckSchedule(result.Schedule, result.Profit);
        if (result.WorstCase is not null)
        {
            audit.CheckSchedule(result.WorstCase, result.WorstCaseProfit);
            audit.CheckWorstPath();
        }

        Require(result.LowerBound <= result.UpperBound, "order of its bounds");
    }

    private static double At(RepeatedField<double> list, int t, double fallback) => list.Count > 0 ? list[t] : fallback;

    private static void Require(bool holds, string what, int? period = null)
    {
        if (!holds)
        {
            var where = period is null ? "" : $" in period {period + 1}";
            throw new SolverException($"The plan failed its check: it breaks the {what}{where}.");
        }
    }

    private void CheckEngagement()
    {
        var before = contract.HasPreviousEngagementKw ? contract.PreviousEngagementKw : result.EngagementKw[0];
        foreach (var (t, kw) in result.EngagementKw.Index())
        {
            var (least, most) = (At(contract.MinEngagementKw, t, 0), At(contract.MaxEngagementKw, t, capacity));
            Require(kw >= least && kw <= most, "engagement limit", t);
            var ramp = At(contract.RampLimitKw, t, double.PositiveInfinity);
            Require(Math.Abs(kw - before) <= ramp + PowerSlack, "ramp limit", t);
            before = kw;
        }
    }

    private void CheckSchedule(FirmingSchedule schedule, double claimedProfit)
    {
        var stored = InitialKwh;
        for (var t = 0; t < PeriodCount; t++)
        {
            var (used, export) = (schedule.GenerationKw[t], schedule.ExportKw[t]);
            var (charge, discharge) = (schedule.ChargeKw[t], schedule.DischargeKw[t]);
            stored += hours * ((charge * battery.ChargeEfficiency) - (discharge / battery.DischargeEfficiency));
            Require(IsWithin(used, schedule.AvailableKw[t]), "limit on generation", t);
            Require(IsWithin(export, At(contract.MaxExportKw, t, capacity)), "limit on export", t);
            Require(IsWithin(charge, battery.MaxChargeKw), "limit on charging", t);
            Require(IsWithin(discharge, battery.MaxDischargeKw), "limit on discharging", t);
            Require(charge == 0 || discharge == 0, "ban on charging and discharging at once", t);
            Require(Math.Abs(used + discharge - charge - export) <= PowerSlack, "power balance", t);
            Require(Math.Abs(stored - schedule.StoredKwh[t]) <= EnergySlack, "energy balance", t);
            Require(schedule.StoredKwh[t] >= battery.MinKwh && schedule.StoredKwh[t] <= battery.CapacityKwh, "band", t);
        }

        Require(Math.Abs(stored - FinalKwh(schedule)) <= EnergySlack, "final charge");
        CheckProfit(schedule, claimedProfit);

        bool IsWithin(double kw, double most) => kw >= 0 && kw <= most + PowerSlack;
    }

    /// <summary>The final charge that was asked for, or the nearest that every path in question reaches.</summary>
    private double FinalKwh(FirmingSchedule schedule)
    {
        var intake = result.Schedule.AvailableKw.Select(kw => Math.Min(kw, battery.MaxChargeKw)).ToList();
        var losses = result.LowKw.Select((kw, t) => intake[t] - Math.Min(kw, battery.MaxChargeKw));
        var sureIntake = intake.Sum() - losses.OrderDescending().Take(result.Budget).Sum();
        var outlet = schedule.ExportKw.Select((_, t) => At(contract.MaxExportKw, t, capacity))
            .Sum(kw => Math.Min(kw, battery.MaxDischargeKw));
        var asked = battery.HasFinalKwh ? battery.FinalKwh : battery.MinKwh;
        return Math.Min(
            Math.Max(asked, InitialKwh - (hours * outlet / battery.DischargeEfficiency)),
            InitialKwh + (hours * sureIntake * battery.ChargeEfficiency));
    }

    private void CheckProfit(FirmingSchedule schedule, double claimed)
    {
        var (profit, turnover) = (0.0, 0.0);
        foreach (var (t, price) in contract.PricePerKwh.Index())
        {
            var excess = schedule.ExportKw[t] - result.EngagementKw[t];
            var missed = Math.Max(0, Math.Abs(excess) - contract.ToleranceKw);
            var cost = ((excess < 0 ? UnderFactor : OverFactor) * Math.Abs(price) * missed)
                + (battery.WearCostPerKwh * schedule.DischargeKw[t]);
            profit += hours * ((price * schedule.ExportKw[t]) - cost);
            turnover += (hours * cost) + (Math.Abs(price) * (1 + UnderFactor) * EnergySlack / Tolerance);
            turnover += battery.WearCostPerKwh * EnergySlack / Tolerance;
        }

        var slack = Tolerance * turnover;
        Require(Math.Abs(profit - claimed) <= slack && Math.Abs(profit - schedule.Earnings.Profit) <= slack, "profit");
    }

    private void CheckWorstPath()
    {
        var (worst, median) = (result.WorstCase.AvailableKw, result.Schedule.AvailableKw);
        var lowPeriods = Enumerable.Range(0, PeriodCount).Where(t => worst[t] != median[t]).ToList();
        Require(lowPeriods.Count <= result.Budget && lowPeriods.All(t => worst[t] == result.LowKw[t]), "budget");
    }
}
