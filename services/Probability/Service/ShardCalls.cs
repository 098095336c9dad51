using System.Diagnostics;
using System.Security.Cryptography;
using EnergyMesh.Contracts;
using EnergyMesh.Probability.V1;
using Google.Protobuf;

namespace EnergyMesh.Probability.Service;

/// <summary>The parts of one integration, and their sum. No replica remembers anything between the calls.</summary>
internal static class ShardCalls
{
    public static ComputeShardResponse Compute(ComputeShardRequest request, CancellationToken cancellation)
    {
        var study = request.Study ?? new RectangleProbabilityStudy();
        var refusals = new Refusals(study.Distribution, Refusals.InStudy);
        if (study.Hessian)
        {
            throw refusals.Of("hessian", "cannot be computed in shards; leave it out.");
        }

        var options = study.ToOptions(refusals) with { Shard = new(request.ShardIndex, request.ShardCount) };
        var part = refusals.Name(() => study.ToBounded(refusals, cancellation)
            .Probability(study.Limits(study.Lower), study.Limits(study.Upper), options, cancellation));
        var tallies = part.Tallies.Select(tally => new ShiftTally
        {
            Shift = tally.Shift,
            SampleCount = tally.SampleCount,
            Exponent = tally.Exponent,
            Sum = tally.Sum,
            Lower = { tally.Lower },
            Upper = { tally.Upper },
        });
        var shard = new Shard
        {
            StudyDigest = Digest(study),
            Tallies = { tallies },
            Order = { part.Order },
            Tilt = { part.Tilt },
        };
        return new ComputeShardResponse { Shard = shard };
    }

    public static MergeShardsResponse Merge(MergeShardsRequest request, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var study = request.Study ?? new RectangleProbabilityStudy();
        var digest = Digest(study);
        foreach (var (i, _) in request.Shards.Index().Where(shard => shard.Item.StudyDigest != digest))
        {
            throw new InvalidInputException($"shards[{i}]", "is of another study; send the study that it was given.");
        }

        var tallies = request.Shards.SelectMany(shard => shard.Tallies).Select(tally => new Engine.ShiftTally(
            tally.Shift, tally.SampleCount, tally.Exponent, tally.Sum, [.. tally.Lower], [.. tally.Upper]));
        var refusals = new Refusals(study.Distribution, Refusals.InStudy);
        var result = refusals.Name(() => study.ToBounded(refusals, cancellation).Merge(tallies)).ToResult(study);
        result.Order.Add(request.Shards[0].Order);
        result.Tilt.Add(request.Shards[0].Tilt);
        result.Report.Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return new MergeShardsResponse { Result = result };
    }

    private static string Digest(RectangleProbabilityStudy study) =>
        Convert.ToHexStringLower(SHA256.HashData(study.ToByteArray()), 0, 16);
}
