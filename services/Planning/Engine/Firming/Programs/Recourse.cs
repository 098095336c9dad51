using System.Runtime.InteropServices;
using EnergyMesh.Firming;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>
/// The second stage on one path, constraints (6) to (10), without the variables that the path fixes. The paper's
/// binary variables give way to discharge ≤ export: then charging and discharging at once does nothing that
/// curtailing could not do.
/// </summary>
internal sealed class Recourse
{
    private readonly EngagementProgram program;
    private readonly FirmingDay day;
    private readonly List<Term> profit = [];
    private readonly List<Term> row = [];

    // Unless the battery must end lower than it starts, getting rid of energy never pays: it could have been curtailed.
    private readonly bool mustEmpty;

    // The variable of the charge so far. There is none while the charge is still the initial one.
    private int? stored;

    private Recourse(EngagementProgram program, FirmingDay day) =>
        (this.program, this.day, mustEmpty) = (program, day, day.Store.FinalKwh < day.Store.InitialKwh);

    private LinearProgram Linear => program.Linear;

    /// <summary>Adds the operation on a path that can reach the day's final charge.</summary>
    /// <returns>The terms of its profit.</returns>
    public static Term[] Add(EngagementProgram program, FirmingDay day, double[] pathKw)
    {
        var recourse = new Recourse(program, day);
        for (var t = 0; t < day.PeriodCount; t++)
        {
            recourse.AddPeriod(t, pathKw[t]);
        }

        return [.. recourse.profit];
    }

    private void AddPeriod(int t, double availableKw)
    {
        var (store, terms) = (day.Store, day.Periods[t]);
        var isEmpty = stored is null && store.InitialKwh == store.BandKwh.Lower;
        var mostDischarge = isEmpty ? 0 : Math.Min(day.MostDischargeKw(), terms.MaxExportKw);
        var charge = Flow(Math.Min(store.MaxChargeKw, availableKw));
        var discharge = Flow(mostDischarge);
        var export = availableKw > 0 ? Flow(Math.Min(terms.MaxExportKw, availableKw + mostDischarge)) : discharge;
        if (availableKw > 0)
        {
            AddRow(Limits.AtMost(availableKw / program.PowerUnit), (export, 1), (charge, 1), (discharge, -1));
            if (mustEmpty && discharge is not null)
            {
                AddRow(Limits.AtLeast(0), (export, 1), (discharge, -1));
            }
        }

        Earn(export, terms.Tariff.Price);
        Earn(discharge, -store.WearCostPerKwh);
        AddPenalties(t, export);
        if ((stored ?? charge ?? discharge) is not null)
        {
            AddBalance(t, charge, discharge);
        }
    }

    /// <summary>Constraints (9), as one row.</summary>
    private void AddPenalties(int t, int? export)
    {
        var tariff = day.Periods[t].Tariff;
        var mayOverdeliver = export is not null && (mustEmpty || tariff.Price > tariff.OverPenalty);
        var under = Linear.AddVariable(Limits.AtLeast(0), program.PowerReach);
        int? over = mayOverdeliver ? Linear.AddVariable(Limits.AtLeast(0), program.PowerReach) : null;
        var band = Math.Min(tariff.ToleranceKw / program.PowerUnit, program.PowerReach);
        AddRow(new(-band, band), (export, 1), (under, 1), (over, -1), (program.Engagement[t], -1));
        Earn(under, -tariff.UnderPenalty);
        Earn(over, -tariff.OverPenalty);
    }

    /// <summary>Constraints (8). The charge is counted from the initial one.</summary>
    private void AddBalance(int t, int? charge, int? discharge)
    {
        var store = day.Store;
        var (least, most) = (t == day.PeriodCount - 1 ? Limits.Exactly(store.FinalKwh) : store.BandKwh)
            .From(store.InitialKwh);
        var after = Linear.AddVariable(program.Power(least / day.Hours, most / day.Hours));
        AddRow(
            Limits.Exactly(0),
            (after, 1),
            (stored, -1),
            (charge, -store.ChargeEfficiency),
            (discharge, 1 / store.DischargeEfficiency));
        stored = after;
    }

    private int? Flow(double mostKw) => mostKw > 0 ? Linear.AddVariable(program.Power(0, mostKw)) : null;

    private void Earn(int? variable, double pricePerKwh)
    {
        if (variable is { } present && pricePerKwh != 0)
        {
            profit.Add(new Term(present, pricePerKwh / program.PriceUnit));
        }
    }

    private void AddRow(Limits limits, params ReadOnlySpan<(int? Variable, double Coefficient)> terms)
    {
        row.Clear();
        foreach (var (variable, coefficient) in terms)
        {
            if (variable is { } present)
            {
                row.Add(new Term(present, coefficient));
            }
        }

        Linear.AddRow(limits, CollectionsMarshal.AsSpan(row));
    }
}
