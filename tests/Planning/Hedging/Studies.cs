using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;
using Google.Protobuf.Collections;
using Grpc.Core;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Planning.Tests.Hedging;

internal static class Studies
{
    public static SupplyHedgingStudy Example() =>
        MessageJson.Parse<Study>(File.ReadAllText(Repository.PathOf("examples/supply-hedging.json"))).SupplyHedging;

    public static SupplyHedgingStudy Parse(string json) => MessageJson.Parse<SupplyHedgingStudy>(json);

    /// <summary>The example with ranges of two standard deviations in place of its Gaussians.</summary>
    public static SupplyHedgingStudy Ranged()
    {
        var study = Example();
        var (means, deviations) = (study.Load.Gaussian.MeanMw, study.Load.Gaussian.StandardDeviationMw);
        study.Load.Range = new LoadRange
        {
            MeanMw = { means },
            MinMw = { Away(means, deviations, -2) },
            MaxMw = { Away(means, deviations, 2) },
        };
        foreach (var source in study.Sources.Where(source => source.Availability is not null))
        {
            var (mean, deviation) = (source.Availability.Mean, source.Availability.StandardDeviation);
            source.Availability = new() { Mean = { mean }, Min = { Away(mean, deviation, -2) } };
        }

        return study;

        static IEnumerable<double> Away(IList<double> means, IList<double> deviations, int count) =>
            means.Zip(deviations, (mean, deviation) => mean + (count * deviation));
    }

    /// <summary>The example with draws from its Gaussians in their place.</summary>
    public static SupplyHedgingStudy Sampled(int count)
    {
        var (study, random) = (Example(), new Random(count));
        var load = study.Load.Gaussian;
        study.Load.Sample = new LoadSample();
        study.Load.Sample.Scenarios.Add(Enumerable.Range(0, count)
            .Select(_ => Path(random, study, load.MeanMw, load.StandardDeviationMw, load.HourlyCorrelation))
            .Select(path => new LoadScenario { ValuesMw = { path } }));
        foreach (var source in study.Sources.Where(source => source.Availability is not null))
        {
            var given = source.Availability;
            var paths = Enumerable.Range(0, count)
                .Select(_ => Path(random, study, given.Mean, given.StandardDeviation, given.HourlyCorrelation))
                .Select(path => new AvailabilityScenario { Values = { path.Select(one => Math.Clamp(one, 0, 1)) } });
            source.Availability = new() { Scenarios = { paths } };
        }

        return study;
    }

    /// <summary>The share of days, drawn from a Gaussian study's own words, on which a plan covers the load.</summary>
    public static double Coverage(SupplyHedgingStudy study, SupplyHedgingResult plan, int dayCount)
    {
        var (random, load) = (new Random(7), study.Load.Gaussian);
        return Enumerable.Range(0, dayCount).Average(_ =>
        {
            var lack = Path(random, study, load.MeanMw, load.StandardDeviationMw, load.HourlyCorrelation);
            foreach (var (source, planned) in study.Sources.Zip(plan.Sources))
            {
                var shares = source.Availability is { } given
                    ? Path(random, study, given.Mean, given.StandardDeviation, given.HourlyCorrelation)
                    : null;
                for (var t = 0; t < lack.Length; t++)
                {
                    lack[t] -= planned.ScheduledMw[t] * (shares?[t] ?? 1);
                }
            }

            return lack.Max() <= 0 ? 1 : 0;
        });
    }

    public static async Task<SupplyHedgingResult> PlanAsync(this PlanningHost host, SupplyHedgingStudy study)
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var call = host.Client.PlanSupplyHedging(new() { Study = study }, cancellationToken: cancellation);
        return (await call.ResponseStream.ReadAllAsync(cancellation).LastAsync(cancellation)).Result;
    }

    private static double[] Path(
        Random random,
        SupplyHedgingStudy study,
        RepeatedField<double> means,
        RepeatedField<double> deviations,
        double hourly)
    {
        var (path, error) = (new double[means.Count], 0.0);
        for (var t = 0; t < path.Length; t++)
        {
            var kept = t == 0 ? 0 : Math.Pow(hourly, study.PeriodHours);
            error = (kept * error) + Normal.Sample(random, 0, Math.Sqrt(1 - (kept * kept)));
            path[t] = means[t] + (deviations[t] * error);
        }

        return path;
    }
}
