using System.Numerics.Tensors;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Processes;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>A valid study's measurements in periods of a day or more: those of each asset, and then demand.</summary>
internal sealed class History
{
    public const string DemandName = "demand";

    private const double YearHours = 365.2425 * 24;

    public History(PortfolioStudy study)
    {
        var (given, places) = (study.History, SeriesMatch.InHistory(study, new Violations())!);
        var demand = new double[given.DemandMw[0].Values.Count];
        foreach (var region in given.DemandMw)
        {
            TensorPrimitives.Add<double>(demand, [.. region.Values], demand);
        }

        var perDay = study.PeriodHours < 24 ? Measurements.WholeRatio(24, study.PeriodHours)!.Value : 1;
        var factors = places.Select(place => given.CapacityFactors[place].Values.ToArray());
        Study = study;
        PeriodHours = Math.Max(24, study.PeriodHours);
        Series = [.. factors.Append(demand).Select(values => Averaged(values, perDay))];
        Names = [.. study.Assets.Select(asset => asset.Name), DemandName];
        Fields = [.. places.Select(place => $"history.capacityFactors[{place}].values"), "history.demandMw"];
    }

    public PortfolioStudy Study { get; }

    public double PeriodHours { get; }

    /// <summary>By series and then period, with NaN for gaps.</summary>
    public double[][] Series { get; }

    public string[] Names { get; }

    /// <summary>Where each series stands in the study.</summary>
    public string[] Fields { get; }

    public int Length => Series[0].Length;

    public double PeriodsPerYear => YearHours / PeriodHours;

    // A day with a gap is missing, since the hours that are left may all be dark, or all sunny.
    private static double[] Averaged(double[] values, int perDay) => perDay == 1
        ? values
        : [.. values.Chunk(perDay).Where(day => day.Length == perDay).Select(Enumerable.Average)];
}
