using System.Numerics.Tensors;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Processes;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>A random year, as the periods in which demand must be covered: its days, or the year as one.</summary>
internal sealed class Year
{
    public Year(Moments annual)
    {
        (Annual, Periods) = (annual, [annual]);
        Process = new AutoregressiveProcess
        {
            Series = { annual.Mean.Select(mean => new ProcessSeries { Trend = { mean } }) },
            InnovationCovariance = { annual.Covariance },
        };
    }

    public Year(Moments annual, AutoregressiveProcess process, int warmUp, CancellationToken cancellation)
    {
        (Annual, Process, WarmUp) = (annual, process, warmUp);
        var model = new Autoregression(process);
        var (k, means) = (model.SeriesCount, model.Mean());
        var (days, residual) = (new List<Moments>(), new double[k * k]);
        foreach (var (t, response) in model.Responses(cancellation).Index())
        {
            var covariance = new double[k * k];
            for (var i = 0; i < k; i++)
            {
                for (var j = 0; j <= i; j++)
                {
                    var sum = residual[(i * k) + j] +=
                        TensorPrimitives.Dot<double>(response.AsSpan(i * k, k), response.AsSpan(j * k, k));
                    covariance[(i * k) + j] = covariance[(j * k) + i] = sum * model.Scale(i, t) * model.Scale(j, t);
                }
            }

            days.Add(new Moments(Array.ConvertAll(means, series => series[t]), covariance));
        }

        Periods = [.. days.Skip(warmUp)];
    }

    /// <summary>The moments of yearly means, which give the variance to minimise.</summary>
    public Moments Annual { get; }

    public Moments[] Periods { get; }

    /// <summary>The process whose last periods those are.</summary>
    public AutoregressiveProcess Process { get; }

    /// <summary>The periods of the process before the year, in which it forgets how it began.</summary>
    public int WarmUp { get; }

    public int SeriesCount => Annual.Mean.Length;

    /// <summary>The year of a valid study with moments or a process.</summary>
    public static Year Of(PortfolioStudy study, CancellationToken cancellation)
    {
        if (study.Distribution is { } given)
        {
            return new Year(new Moments([.. given.Mean], [.. given.Dense.Values]));
        }

        var places = SeriesMatch.InProcess(study, new Violations())!;
        var process = Rearranged.Process(study.Process, places, (_, series) => series!);
        var annual = new Moments(
            Array.ConvertAll(new Autoregression(process).Mean(), Enumerable.Average),
            YearlySum.CovarianceAhead(process, cancellation).ToRowMajorArray());
        return study.Coverage == Coverage.Daily ? new Year(annual, process, warmUp: 0, cancellation) : new Year(annual);
    }
}
