namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>What a plan that was fitted to scenarios can expect of new outcomes.</summary>
/// <param name="Fitted">Its reliability on the scenarios.</param>
/// <param name="Hoped">
/// That, less the scenarios that it only just meets, which unseen would have failed. It is still too high on average,
/// by what the plan gained from choosing its failures.
/// </param>
/// <param name="AtLeast">A bound at 95% confidence, if the scenarios are independent draws.</param>
internal sealed record Optimism(double Fitted, double Hoped, double AtLeast)
{
    private const double Doubt = 0.05;

    /// <summary>For each promise. The plan must be the cheapest for its binaries and the scenarios it keeps.</summary>
    public static Optimism[] Of(ChanceModel model, ScenarioSample sample, double[] plan)
    {
        var excesses = model.Promises.Select((_, k) => sample.Excesses(k, plan)).ToList();
        var touched = Enumerable.Range(0, sample.Count)
            .Count(s => excesses.Exists(excess => Math.Abs(excess[s]) <= ScenarioSample.Rounding));

        // The plan can be rebuilt from its binaries, and from the scenarios that bind and the promises that they bind.
        var support = Math.Min(touched, model.VariableCount - model.Binaries.Length);
        var bits = model.Binaries.Length + (excesses.Count > 1 ? support * excesses.Count : 0);
        return
        [
            .. sample.Reliabilities(plan).Select(fitted => new Optimism(
                fitted,
                Math.Max(0, (fitted * sample.Count) + 1 - Math.Max(1, support)) / (sample.Count + 1),
                1 - RiskBound(sample.Count, (1 - fitted) * sample.Count, support, bits))),
        ];
    }

    /// <summary>
    /// Sample compression. There are at most 2^bits C(n, support) plans of this description, and each is independent of
    /// the other n - support scenarios. Chernoff bounds the chance that one with a higher risk fails so few of those.
    /// </summary>
    public static double RiskBound(int count, double failures, int support, int bits)
    {
        var (others, seen) = (count - support, failures / (count - support));
        var plans = Enumerable.Range(0, support).Sum(i => Math.Log((count - i) / (i + 1.0))) + (bits * Math.Log(2));
        var needed = (plans + Math.Log((count + 1) / Doubt)) / others;
        var (low, high) = (seen, 1.0);
        while (high - low > 1e-9)
        {
            var risk = (low + high) / 2;
            var divergence = (seen > 0 ? seen * Math.Log(seen / risk) : 0)
                + ((1 - seen) * Math.Log((1 - seen) / (1 - risk)));
            (low, high) = divergence < needed ? (risk, high) : (low, risk);
        }

        return high;
    }

    public string Warning(int count) =>
        $"The plan was fitted to these {count:N0} scenarios, so its {Percent(Fitted)} on them is optimistic. On new "
        + $"outcomes it is likely to be below {Percent(Hoped)}. If the scenarios are independent draws, "
        + (AtLeast >= 0.01
            ? $"it is at least {Percent(AtLeast)} with 95% confidence."
            : "they are too few for a plan of this size to prove any reliability.");

    private static string Percent(double share) => $"{Math.Floor((1000 * share) + 1e-6) / 10}%";
}
