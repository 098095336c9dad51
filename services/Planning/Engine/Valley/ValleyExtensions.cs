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

        /// <summary>A period in a sentence, counted from 1.</summary>
        public string NameOf(int period) =>
            $"period {period + 1} (hour {period * study.PeriodHours:G6} to {(period + 1) * study.PeriodHours:G6})";
    }

    // A sliver of a period, which rounding leaves, does not count.
    private static int Cover(double hours, double periodHours) =>
        Math.Max(hours > 0 ? 1 : 0, (int)Math.Ceiling((hours / periodHours) - 1e-6));
}
