using EnergyMesh.Common.V1;
using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>The plants of a study whose defaults are filled in.</summary>
internal sealed class HydroWindSystem
{
    public HydroWindSystem(HydroWindStudy study)
    {
        Study = study;
        Wind = WindModel.Of(study);
        Reservoir = new Reservoir(study);
        Dispatch = new Dispatch(study, Reservoir);
        NeedLimits = [.. Enumerable.Range(0, PeriodCount).Select(Wind.NeedLimits)];
    }

    public HydroWindStudy Study { get; }

    public WindModel Wind { get; }

    public Reservoir Reservoir { get; }

    public Dispatch Dispatch { get; }

    public Limits[] NeedLimits { get; }

    public int PeriodCount => Wind.PeriodCount;

    /// <summary>Whether some plan covers demand at least when the wind is at its strongest.</summary>
    public bool CanCoverDemand =>
        NeedLimits.All(limits => double.IsFinite(limits.Lower)) && FaultInStrongestWind is null;

    /// <summary>The volume limit that even the least support for the demand breaks, if there is one.</summary>
    public Infeasibility? FaultInStrongestWind =>
        Reservoir.FindFault(Wind.Support([.. NeedLimits.Select(limits => limits.Upper)]));

    public bool HasWaterFor(double[] needs) => Reservoir.FindFault(Wind.Support(needs)) is null;

    public Plan PlanFor(double[] needs) => Dispatch.Solve(Wind.Support(needs));

    /// <summary>The best plan without the chance constraint.</summary>
    public Plan RiskNeglectingPlan() => Dispatch.Solve(new double[PeriodCount]);
}
