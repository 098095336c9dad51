// A program of somebody else's, which knows only the two libraries. .ci/check-packages runs it.
#:package EnergyMesh.Contracts@VERSION
#:package EnergyMesh.Probability.Engine@VERSION
#:property PublishAot=false

using EnergyMesh.Contracts;
using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.V1;

// Two normals with correlation 1/2 are both negative with probability 1/3.
var local = Gaussian.Autoregressive([0, 0], standardDeviation: 1, correlation: 0.5).Probability([], [0, 0]).Value;

using var channel = MeshChannel.Open(new Uri(args[0]));
var study = MessageJson.Parse<RectangleProbabilityStudy>(
    """{"distribution": {"mean": [0, 0], "dense": {"values": [1, 0.5, 0.5, 1]}}, "upper": 0}""");
var client = new ProbabilityService.ProbabilityServiceClient(channel);
var answer = await client.ComputeRectangleAsync(new() { Study = study });

Console.WriteLine($"The library gives {local}, and the service {answer.Result.Probability}.");
return new[] { local, answer.Result.Probability }.All(value => Math.Abs(value - (1.0 / 3)) < 1e-9) ? 0 : 1;
