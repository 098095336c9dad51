using System.Diagnostics;
using EnergyMesh.Control.V1;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Benchmarks;

/// <summary>Times EnergyMesh as a caller sees it: from the request to Runs until the checked result is back.</summary>
internal sealed class Product(ChannelBase channel)
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(4);

    public ControlService.ControlServiceClient Control { get; } = new(channel);

    public ProbabilityService.ProbabilityServiceClient Probability { get; } = new(channel);

    /// <summary>Warms up on the first study, then solves each once.</summary>
    /// <returns>The results, and the median of their times in seconds.</returns>
    public async Task<(List<StudyResult> Results, double Seconds)> TimeAsync(IReadOnlyList<Study> studies)
    {
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < WarmUp)
        {
            await SolveAsync(studies[0]);
        }

        var (results, seconds) = (new List<StudyResult>(), new List<double>());
        foreach (var study in studies)
        {
            clock.Restart();
            results.Add(await SolveAsync(study));
            seconds.Add(clock.Elapsed.TotalSeconds);
        }

        return (results, seconds.Order().ElementAt(seconds.Count / 2));
    }

    public async Task<StudyResult> SolveAsync(Study study)
    {
        using var call = new StudyService.StudyServiceClient(channel).SolveStudy(new() { Study = study });
        return (await call.ResponseStream.ReadAllAsync().LastAsync()).Result;
    }
}
