using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>What a study says in other words: its sizes, its units and its links.</summary>
internal static class ValleyExtensions
{
    private const double CubicFoot = 0.3048 * 0.3048 * 0.3048;
    private const double AcreFoot = 43_560 * CubicFoot;

    extension(HydroValleyStudy study)
    {
        public int PeriodCount => study.PricePerMwh.Count;

        public double PeriodSeconds => 3600 * study.PeriodHours;

        /// <summary>Whether a reservoir takes a series of the inflows' process.</summary>
        public bool HasInflowSeries => study.Reservoirs.Any(reservoir => reservoir.InflowSeries != "");

        /// <summary>
        /// The flow to which tolerances are relative: the median capacity of the machines, or without any the flow that
        /// fills a reservoir over the plan. A spillway's capacity says less, since it is often given as unlimited.
        /// </summary>
        public double TypicalFlowM3PerS
        {
            get
            {
                var machines = study.Turbines.Select(turbine => turbine.Curve[^1].FlowM3PerS)
                    .Concat(study.Pumps.Select(pump => pump.MaxFlowM3PerS)).ToList();
                var seconds = study.PeriodCount * study.PeriodSeconds;
                var filling = study.Reservoirs.Select(reservoir => reservoir.MaxVolumeM3.Max() / seconds);
                var flows = (machines.Count > 0 ? machines : filling).Where(flow => flow > 0).Order().ToList();
                return flows.Count > 0 ? flows[flows.Count / 2] : 1;
            }
        }

        public double InflowHours => study.Inflows.HasPeriodHours ? study.Inflows.PeriodHours : study.PeriodHours;

        /// <summary>How many periods of the inflows' process the plan reaches into.</summary>
        public int InflowPeriodCount => Cover(study.PeriodCount * study.PeriodHours, study.InflowHours);

        /// <summary>A value of 1 in the inflows' process, in m³/s.</summary>
        public double InflowUnitM3PerS => study.Inflows.Unit switch
        {
            InflowUnit.M3PerHour => 1.0 / 3600,
            InflowUnit.M3 => 1 / (3600 * study.InflowHours),
            InflowUnit.Hm3 => 1e6 / (3600 * study.InflowHours),
            InflowUnit.CubicFeetPerS => CubicFoot,
            InflowUnit.ThousandAcreFeet => 1000 * AcreFoot / (3600 * study.InflowHours),
            _ => 1,
        };

        /// <summary>How many periods of the plan a span reaches into.</summary>
        public int PeriodsIn(double hours) => Cover(hours, study.PeriodHours);

        /// <summary>The position of a reservoir, or -1.</summary>
        public int IndexOf(string reservoir) => study.Reservoirs.Select(one => one.Name).ToList().IndexOf(reservoir);

        /// <summary>The position of a reservoir's series in the process, or -1 if its inflow is certain.</summary>
        public int SeriesOf(ValleyReservoir reservoir) => reservoir.InflowSeries == ""
            ? -1
            : study.Inflows.Process.Series.Select(series => series.Name).ToList().IndexOf(reservoir.InflowSeries);

        /// <summary>A reservoir's recent releases, with 0 for one that is negative by rounding.</summary>
        public double[] SnappedRecentReleases(ValleyReservoir reservoir)
        {
            var scale = study.Turbines.SelectMany(turbine => turbine.Curve).Select(point => point.FlowM3PerS)
                .Concat(reservoir.RecentReleaseM3PerS).DefaultIfEmpty().Max();
            return [.. reservoir.RecentReleaseM3PerS.Select(flow => Interval.NonNegative.Snap(flow, scale))];
        }

        /// <summary>A period in a sentence, counted from 1.</summary>
        public string NameOf(int period) =>
            $"period {period + 1} (hour {period * study.PeriodHours:G6} to {(period + 1) * study.PeriodHours:G6})";
    }

    /// <summary>The initial volume, on the first period's limit if it is outside that by rounding.</summary>
    public static double SnappedInitialVolumeM3(this ValleyReservoir reservoir) =>
        new Interval(reservoir.MinVolumeM3.FirstOrDefault(), reservoir.MaxVolumeM3.FirstOrDefault())
            .Snap(reservoir.InitialVolumeM3);

    // A sliver of a period, which rounding leaves, does not count.
    private static int Cover(double hours, double periodHours) =>
        Math.Max(hours > 0 ? 1 : 0, (int)Math.Ceiling((hours / periodHours) - 1e-6));
}
