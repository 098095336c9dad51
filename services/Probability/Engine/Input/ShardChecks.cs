namespace EnergyMesh.Probability.Engine.Input;

/// <summary>Refuses a shard that is no part of a fixed sample, and tallies that do not make up a whole one.</summary>
internal static class ShardChecks
{
    private const double MostMagnitude = 1e305;

    public static void Options(RectangleOptions options)
    {
        if (options.Shard is not { } shard)
        {
            return;
        }

        if (shard.Count is < 1 or > Shard.MaxCount)
        {
            throw Refusal.OfValue(GaussianInput.ShardCount, null, shard.Count, $"from 1 to {Shard.MaxCount}");
        }

        if (shard.Index < 0 || shard.Index >= shard.Count)
        {
            throw Refusal.OfValue(GaussianInput.ShardIndex, null, shard.Index, $"from 0 to {shard.Count - 1}");
        }

        if (options.Method != ProbabilityMethod.Genz)
        {
            throw new GaussianInputException(GaussianInput.Method, null, "must be Genz's method for a shard");
        }

        if (options.FixedSample is null)
        {
            const string Reason = "is missing; shards cannot agree on when to stop, so they need a fixed sample";
            throw new GaussianInputException(GaussianInput.SampleCount, null, Reason);
        }
    }

    /// <summary>Only a rectangle's value and gradient can be merged.</summary>
    public static void Whole(RectangleOptions options)
    {
        if (options.Shard is not null)
        {
            throw new GaussianInputException(GaussianInput.Shards, null, "give a probability and its gradient only");
        }
    }

    /// <summary>The tallies are in the order of their shifts.</summary>
    public static void Tallies(ShiftTally[] tallies, int dimension)
    {
        if (!tallies.Select(tally => tally.Shift).SequenceEqual(Enumerable.Range(0, Shard.MaxCount)))
        {
            var missing = Enumerable.Range(0, Shard.MaxCount).Except(tallies.Select(tally => tally.Shift)).ToList();
            var fault = missing is [] ? $"have {tallies.Length} tallies" : $"lack shift {missing[0]}";
            throw new GaussianInputException(GaussianInput.Shards, null, $"{fault}; give every shard once");
        }

        var (count, length) = (tallies[0].SampleCount, tallies[0].Lower.Length == 0 ? 0 : dimension);
        if (Array.Find(tallies, tally => !Fits(tally)) is { } odd)
        {
            var reason = $"have a tally for shift {odd.Shift} that is damaged, or is of another integration";
            throw new GaussianInputException(GaussianInput.Shards, null, reason);
        }

        bool Fits(ShiftTally tally) =>
            tally.SampleCount == count && count is >= 0 and <= int.MaxValue / Shard.MaxCount
            && tally.Lower.Length == length && tally.Upper.Length == length
            && tally.Sum >= 0 && (count > 0 || tally.Sum <= 1)
            && tally.Lower.Concat(tally.Upper).Append(tally.Sum).Append(tally.Exponent)
                .All(value => Math.Abs(value) < MostMagnitude);
    }
}
