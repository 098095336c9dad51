namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>Chooses the order and the tilt by trial: of the plans worth trying, the best first round wins.</summary>
/// <remarks>Both methods return null for a region that is proved to be empty.</remarks>
internal sealed class Planner(
    Correlation correlation,
    Interval[] rectangle,
    double degreesOfFreedom,
    RectangleOptions options,
    CancellationToken cancellation)
{
    /// <summary>A first round with a larger relative bound is the sign of a rare event.</summary>
    private const double RareRelativeError = 0.02;

    /// <summary>A fixed sample of a regular matrix has a trial only if its first guess at log P is lower.</summary>
    private const double RareLogValue = -7;

    /// <summary>A first round this many times above its tolerance has enough work ahead to pay for a trial.</summary>
    private const double CostlyExcess = 6;

    /// <summary>A tilt gains nothing on a likelier event.</summary>
    private const double UnlikelyLogValue = -2;

    /// <summary>An unbiased estimate is e^7 times too high once in 1,000 at most. A lower rival is wrong.</summary>
    private const double CredibleLogGap = 7;

    /// <summary>Smoothing pays with few variables, and only from a sample so large that it takes this excess.</summary>
    private const double SmoothingExcess = 100;

    private const int MostSmoothedVariables = 6;
    private const int SmoothingTrialCount = 1 << 19;

    /// <summary>Returns the best sampler, with at least its first round done.</summary>
    public Sampler? ForTolerance(int firstRound, int lastRound)
    {
        if (Plain(order: null) is not { } plan)
        {
            return null;
        }

        var plain = Sampler.For(plan, options, cancellation).GrowTo(firstRound);
        var (logProbability, error, _) = plain.Estimate;
        var isRare = error > RareRelativeError || (Excess(plain) > CostlyExcess && logProbability < UnlikelyLogValue);
        var best = isRare || plan.Underflows ? Best(plain, options) : plain;
        return best is { Plan.Separation.Variables.Count: > 1 and <= MostSmoothedVariables }
            && Excess(best) > SmoothingExcess
            ? RaceSmoothed(best, Math.Min(lastRound, SmoothingTrialCount))
            : best;
    }

    /// <summary>Returns a sampler without points. Every shard runs the same trial, and so chooses alike.</summary>
    public Sampler? ForFixedSample(FixedSample sample)
    {
        var plan = Plain(sample.Order);
        if (plan is not null && sample.Order is { Count: > 0 })
        {
            plan = plan with { Tilt = Tilt.From(sample.Tilt) };
        }
        else if (plan is not null && (plan.Separation.IsSingular || plan.Separation.TypicalLogValue < RareLogValue))
        {
            var trial = options with { Gradient = false, Shard = null };
            var plain = Sampler.For(plan, trial, cancellation).GrowTo(SampleSizes.FirstRound);
            plan = Best(plain, trial)?.Plan;
        }

        return plan is null ? null : Sampler.For(plan, options, cancellation);
    }

    /// <summary>The error bound, in tolerances.</summary>
    private double Excess(Sampler sampler) =>
        sampler.Estimate.RelativeError / options.AllowedRelativeError(sampler.Estimate.LogProbability);

    /// <summary>The smoothed plan starts behind, so both grow until one has won or the trial is over.</summary>
    private Sampler RaceSmoothed(Sampler tent, int lastRound)
    {
        var count = tent.Estimate.SampleCount;
        var smoothed = Sampler.For(tent.Plan with { IsSmoothed = true }, options, cancellation).GrowTo(count);
        while (count < lastRound && Excess(tent) > 1 && Excess(smoothed) >= Excess(tent))
        {
            count *= 2;
            tent.GrowTo(count);
            smoothed.GrowTo(count);
        }

        return Excess(smoothed) < Excess(tent) ? smoothed : tent;
    }

    private Plan? Plain(IReadOnlyList<int>? order)
    {
        var separation = new Separation(correlation, rectangle, order, cancellation, options.ThreadCount);
        return separation.Variables[0].Given([]).Width > 0 ? new Plan(separation, Tilt.None, degreesOfFreedom) : null;
    }

    private Sampler? Best(Sampler plain, RectangleOptions trial)
    {
        var (tilted, saddle) = plain.Plan.Tilted(cancellation);
        if (saddle.IsEmpty && double.IsNegativeInfinity(plain.Estimate.LogProbability))
        {
            return null;
        }

        List<Plan> rivals = [tilted];

        // A shift can gather the points only against a limit. In a small polyhedron, the pivots must be its own faces.
        if (tilted.Separation.IsSingular
            && Plain([.. saddle.ComponentsBySlack().Union(tilted.Separation.Order)]) is { } byFaces)
        {
            rivals.Insert(0, byFaces.Tilted(cancellation).Plan);
        }

        var count = plain.Estimate.SampleCount;
        Sampler[] samplers = [.. rivals.Select(plan => Sampler.For(plan, trial, cancellation).GrowTo(count)), plain];
        var highest = samplers.Max(sampler => sampler.Estimate.LogProbability);
        return samplers.Where(sampler => sampler.Estimate.LogProbability >= highest - CredibleLogGap)
            .MinBy(sampler => (sampler.Plan.Underflows, sampler.Estimate.RelativeError));
    }
}
