using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Processes;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>
/// Follows the water of a plan through the valley, in cubic metres and hours, and prices it. It knows the study and the
/// flows, and nothing of the linear model.
/// </summary>
internal sealed class WaterAccount
{
    private const double Tolerance = 1e-6;

    private readonly HydroValleyStudy study;
    private readonly Operation operation;

    public WaterAccount(HydroValleyStudy study, Operation operation)
    {
        (this.study, this.operation) = (study, operation);
        Turbines = [.. study.Turbines.Zip(operation.Turbines, (turbine, flows) =>
            Schedule(turbine.Name, flows, flow => Output(turbine, flow)))];
        Pumps = [.. study.Pumps.Zip(operation.Pumps, (pump, flows) =>
            Schedule(pump.Name, flows, flow => pump.MaxPowerMw * flow / pump.MaxFlowM3PerS))];
        Revenue = Turbines.Sum(Worth) - Pumps.Sum(Worth);

        var expected = new Autoregression(study.Inflows.Process).Mean();
        foreach (var (n, reservoir) in study.Reservoirs.Index())
        {
            Follow(reservoir, operation.Spills[n], expected.ElementAtOrDefault(study.SeriesOf(reservoir)) ?? []);
        }
    }

    public IReadOnlyList<MachineSchedule> Turbines { get; }

    public IReadOnlyList<MachineSchedule> Pumps { get; }

    public List<ReservoirSchedule> Reservoirs { get; } = [];

    /// <summary>The volumes if no random inflow came at all, by reservoir and then period.</summary>
    public List<double[]> DryVolumesM3 { get; } = [];

    /// <summary>By how much each reservoir may pass a limit through a solver's rounding.</summary>
    public List<double> SlacksM3 { get; } = [];

    public double Revenue { get; }

    public double WaterValueChange { get; private set; }

    public double Objective => Revenue + WaterValueChange;

    /// <summary>
    /// The objective may be above the solver's, whose plan need not use the best part of a curve first, but not below.
    /// </summary>
    /// <exception cref="SolverException">An expected level is off limits, or the plan earns less.</exception>
    public void Check(double claimedObjective)
    {
        var slack = Tolerance * (Math.Abs(claimedObjective) + study.PricePerMwh.Sum(Math.Abs) * study.PeriodHours
            * (study.Turbines.Sum(one => one.Curve[^1].PowerMw) + study.Pumps.Sum(one => one.MaxPowerMw)));
        foreach (var (n, reservoir) in study.Reservoirs.Index())
        {
            slack += SlacksM3[n] * reservoir.WaterValues.Sum(value => Math.Abs(value.ValuePerM3));
            foreach (var (t, volume) in Reservoirs[n].VolumeM3.Index())
            {
                if (!(Math.Max(reservoir.MinVolumeM3[t] - volume, volume - reservoir.MaxVolumeM3[t]) <= SlacksM3[n]))
                {
                    throw new SolverException(
                        $"The plan failed its check: {reservoir.Name} holds {volume:N0} m³ in {study.NameOf(t)}.");
                }
            }
        }

        if (!(Objective >= claimedObjective - slack))
        {
            throw new SolverException($"The plan failed its check: it gains {Objective}, not {claimedObjective}.");
        }
    }

    private static MachineSchedule Schedule(string name, double[] flows, Func<double, double> power) =>
        new() { Name = name, FlowM3PerS = { flows }, PowerMw = { flows.Select(power) } };

    // A concave curve is the least of the lines through its sections.
    private static double Output(ValleyTurbine turbine, double flow) => turbine.Curve
        .Zip(turbine.Curve.Prepend(new OutputPoint()), (end, start) => double.Lerp(
            start.PowerMw, end.PowerMw, (flow - start.FlowM3PerS) / (end.FlowM3PerS - start.FlowM3PerS)))
        .Min();

    private static double Worth(ValleyReservoir reservoir, double volume) => reservoir.WaterValues
        .Select((value, k) => k == 0
            ? value.ValuePerM3 * volume
            : (value.ValuePerM3 - reservoir.WaterValues[k - 1].ValuePerM3) * Math.Max(0, volume - value.AboveM3))
        .Sum();

    private double Worth(MachineSchedule machine) =>
        study.PeriodHours * machine.PowerMw.Zip(study.PricePerMwh, (power, price) => power * price).Sum();

    private void Follow(ValleyReservoir reservoir, double[] spill, double[] randomInflow)
    {
        var hours = study.PeriodHours;
        var random = new Hydrograph(randomInflow, study.InflowHours);
        var factor = reservoir.InflowFactor * study.InflowUnitM3PerS;
        var gains = Sum([[.. reservoir.InflowM3PerS], .. Pumped(pump => pump.To == reservoir.Name)]);
        var losses = Sum([Released(reservoir), .. Pumped(pump => pump.From == reservoir.Name)]);
        var (gained, lost) = (new Hydrograph(gains, hours), new Hydrograph(losses, hours));

        // A river's own clock begins with the recent releases.
        var rivers = study.Reservoirs.Where(above => above.Downstream == reservoir.Name).Select(above => (
            Flow: new Hydrograph([.. above.RecentReleaseM3PerS, .. Released(above)], hours),
            Start: above.RecentReleaseM3PerS.Count * hours,
            Delay: above.DelayHours)).ToList();
        var ends = Enumerable.Range(1, study.PeriodCount).Select(t => t * hours).ToList();
        double[] dry =
        [
            .. ends.Select(end =>
                reservoir.InitialVolumeM3 + gained.Until(end) - lost.Until(end) + Arrived(end) - Arrived(0)),
        ];
        var schedule = new ReservoirSchedule
        {
            Name = reservoir.Name,
            VolumeM3 = { dry.Zip(ends, (volume, end) => volume + (factor * random.Until(end))) },
            InflowM3PerS =
            {
                reservoir.InflowM3PerS.Zip(ends, (known, end) =>
                    known + (factor * (random.Until(end) - random.Until(end - hours)) / study.PeriodSeconds)),
            },
            SpillM3PerS = { spill },
            ArrivingM3 = OnItsWay(ends[^1]),
        };
        Reservoirs.Add(schedule);
        DryVolumesM3.Add(dry);
        var typicalM3 = study.TypicalFlowM3PerS * study.PeriodSeconds;
        SlacksM3.Add(Tolerance * (typicalM3 + lost.Until(ends[^1]) + Arrived(ends[^1])
            + schedule.VolumeM3.Max(volume => Math.Abs(volume - reservoir.InitialVolumeM3))));
        WaterValueChange += Worth(reservoir, schedule.VolumeM3[^1] + schedule.ArrivingM3)
            - Worth(reservoir, reservoir.InitialVolumeM3 + OnItsWay(0));

        double Arrived(double hour) => rivers.Sum(river => river.Flow.Until(river.Start + hour - river.Delay));

        double OnItsWay(double hour) => rivers.Sum(river => river.Flow.Until(river.Start + hour)) - Arrived(hour);
    }

    private double[] Released(ValleyReservoir reservoir) => Sum(
    [
        operation.Spills[study.IndexOf(reservoir.Name)],
        .. operation.Turbines.Where((_, i) => study.Turbines[i].Reservoir == reservoir.Name),
    ]);

    private IEnumerable<double[]> Pumped(Func<ValleyPump, bool> counts) =>
        operation.Pumps.Where((_, i) => counts(study.Pumps[i]));

    private static double[] Sum(double[][] flows) => [.. flows[0].Select((_, t) => flows.Sum(flow => flow[t]))];
}
