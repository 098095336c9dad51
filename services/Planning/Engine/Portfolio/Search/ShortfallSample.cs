using System.Numerics;
using System.Runtime.InteropServices;
using EnergyMesh.Planning.Engine.HydroWind;
using EnergyMesh.Processes;
using MathNet.Numerics.Statistics;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>
/// Estimates the chance of a shortfall on any day, as a product over days of the chance that one is the first. That is
/// the day's own chance, which is exact, times the share of years without an earlier shortfall given one then. Every
/// year of the sample can be conditioned on every day, so the relative error does not grow as the risk gets small.
/// </summary>
internal sealed class ShortfallSample
{
    private const int GroupCount = 16;
    private const int LeastYears = 1024;
    private const int MostYears = 65_536;
    private const int UsualDays = 400_000;

    // The 99.5% quantile of Student's t with GroupCount - 1 degrees of freedom.
    private const double Student = 2.947;

    private readonly Year year;
    private readonly CancellationToken cancellation;
    private readonly DayCorrelations correlations;

    // Blocks of years in vector lanes: the departure from its mean of series i on day t, at t × series + i.
    private readonly Vector<float>[][] blocks;

    public ShortfallSample(Year year, uint seed, CancellationToken cancellation)
    {
        (this.year, this.cancellation) = (year, cancellation);
        var model = new Autoregression(year.Process);
        correlations = new DayCorrelations(model, year.WarmUp, cancellation);
        var (days, k, lanes) = (year.Periods.Length, year.SeriesCount, Vector<float>.Count);
        var yearCount = Math.Clamp(UsualDays / days / LeastYears * LeastYears, LeastYears, MostYears);
        blocks = new Vector<float>[yearCount / lanes][];
        Parallel.For(0, blocks.Length, new ParallelOptions { CancellationToken = cancellation }, block =>
        {
            blocks[block] = new Vector<float>[days * k];
            var values = MemoryMarshal.Cast<Vector<float>, float>(blocks[block].AsSpan());
            for (var lane = 0; lane < lanes; lane++)
            {
                var path = model.Sample(seed, (block * lanes) + lane);
                for (var entry = 0; entry < days * k; entry++)
                {
                    var (t, i) = Math.DivRem(entry, k);
                    values[(entry * lanes) + lane] = (float)(path[i][year.WarmUp + t] - year.Periods[t].Mean[i]);
                }
            }
        });
    }

    /// <summary>The chance that some margin is below 0, as an <see cref="Intensity"/>.</summary>
    public Estimate IntensityOf(Margins margins) => Jackknife(Tally(margins, load: 0, withEdge: false));

    /// <returns>
    /// The intensity of margins below a load, and the rate in each weight at which the load can rise at that
    /// intensity, or null if no year tells.
    /// </returns>
    public (double Intensity, double[]? Gradient) Measure(Margins margins, double load)
    {
        var tally = Tally(margins, load, withEdge: true);
        return (tally.IntensityWithout(group: -1), tally.Gradient(year));
    }

    private static Estimate Jackknife(ShortfallTally tally)
    {
        var spread = Enumerable.Range(0, GroupCount).Select(tally.IntensityWithout).PopulationStandardDeviation();
        return new Estimate(tally.IntensityWithout(group: -1), Student * Math.Sqrt(GroupCount - 1) * spread);
    }

    private ShortfallTally Tally(Margins margins, double load, bool withEdge)
    {
        var perGroup = blocks.Length / GroupCount;
        var tally = new ShortfallTally(margins, load, correlations.Of(margins, cancellation), GroupCount, perGroup);
        foreach (var (index, block) in blocks.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            tally.Add(block, index / perGroup, index % perGroup, withEdge);
        }

        return tally;
    }
}
