namespace EnergyMesh.Probability.Engine.Routing;

/// <summary>
/// The product of independent blocks' probabilities. Their relative errors e combine to Π(1 + e) - 1, as if all had
/// one sign. That is at least the root of the sum of squares, which independent samples need for 99%.
/// </summary>
internal static class BlockProduct
{
    /// <summary>The share of a tolerance that sampled blocks get when there are several blocks.</summary>
    private const double SampledShare = 0.95;

    public static Answer Solve(
        List<IndependentBlock> blocks, int dimension, RectangleOptions options, CancellationToken cancellation)
    {
        var answers = blocks.ConvertAll(block =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Router.SolveExactly(block.Problem, options, cancellation);
        });
        var sampled = Enumerable.Range(0, blocks.Count).Where(i => answers[i] is null).ToList();
        var share = blocks.Count == 1 ? 1 : SampledShare / Math.Max(1, sampled.Count);
        var absolute = options.HasTolerance ? options.AbsoluteTolerance : RectangleOptions.DefaultAbsoluteTolerance;
        foreach (var (turn, i) in sampled.Index())
        {
            // A block's error is multiplied by the other probabilities, of which those still unknown are at most 1.
            var others = answers.OfType<Answer>().Sum(known => Math.Min(
                0, known.Estimate.LogProbability + Math.Log(1 + known.Estimate.RelativeError)));
            var ofBlock = options with
            {
                AbsoluteTolerance = absolute is { } error ? Math.Min(1, share * error * Math.Exp(-others)) : null,
                RelativeTolerance = options.RelativeTolerance is { } relative && blocks.Count > 1
                    ? share * relative / (1 + relative)
                    : options.RelativeTolerance,
                MaxSampleCount = options.MaxSampleCount ?? RectangleOptions.DefaultMaxSampleCount(dimension),
                Seed = unchecked(options.Seed + ((uint)turn * 0x9E3779B9)),
            };
            answers[i] = Router.Sample(blocks[i].Problem, ofBlock, cancellation);
        }

        var estimates = answers.ConvertAll(answer => answer!.Estimate);
        var product = Multiply(blocks, estimates, dimension, options);
        if (sampled.Count > 0)
        {
            var order = sampled.SelectMany(i => estimates[i].Order.Select(k => blocks[i].Components[k]));
            var worst = sampled.MaxBy(i => estimates[i].RelativeError);
            product = product with
            {
                SampleCount = sampled.Max(i => estimates[i].SampleCount),
                Order = [.. order.Union(Enumerable.Range(0, dimension))],
                Tilt = blocks[worst].Components.Length == dimension ? estimates[worst].Tilt : [],
                Rounds = RoundsOfProduct(estimates, worst),
                Converged = product.Converged && !sampled.Exists(i => FoundNothing(estimates[i])),
            };
        }

        var method = sampled.Count > 0 ? ProbabilityMethod.Genz
            : answers.TrueForAll(answer => answer!.Method == ProbabilityMethod.Markov) ? ProbabilityMethod.Markov
            : ProbabilityMethod.Quadrature;
        return new Answer(product, method, blocks.Count);
    }

    private static Estimate Multiply(
        List<IndependentBlock> blocks, List<Estimate> estimates, int dimension, RectangleOptions options)
    {
        var (logProbability, error) = (estimates.Sum(estimate => estimate.LogProbability), Error(estimates));
        var gradient = options.Gradient ? new LimitGradient(dimension) : null;
        for (var i = 0; gradient is not null && double.IsFinite(logProbability) && i < blocks.Count; i++)
        {
            blocks[i].Scatter(estimates[i].LogGradient!, gradient);
        }

        return new Estimate(logProbability, error, gradient)
        {
            Converged = double.IsNegativeInfinity(logProbability)
                || error <= options.AllowedRelativeError(logProbability),
        };
    }

    /// <summary>The rounds of one block, with the other blocks at their final values.</summary>
    private static Round[] RoundsOfProduct(List<Estimate> estimates, int block)
    {
        var others = estimates.Where((_, i) => i != block).ToList();
        var (logProbability, error) = (others.Sum(estimate => estimate.LogProbability), Error(others));
        return
        [
            .. estimates[block].Rounds.Select(round => new Round(
                round.SampleCount, round.LogProbability + logProbability, Compound(round.RelativeError, error))),
        ];
    }

    private static bool FoundNothing(Estimate estimate) =>
        !estimate.Converged && double.IsNegativeInfinity(estimate.LogProbability);

    private static double Error(List<Estimate> estimates) =>
        estimates.Select(estimate => estimate.RelativeError).Aggregate(0.0, Compound);

    private static double Compound(double first, double second) => Math.Min(first + second + (first * second), 1e100);
}
