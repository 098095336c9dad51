using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>How closely to compute a probability: to this many deviations, if its probit is near that value.</summary>
internal readonly record struct Accuracy(double Deviations, double Near)
{
    public double Relative => Math.Clamp(Deviations / Probit.PerLog(Near), 1e-12, 0.2);

    public double Absolute => Math.Max(1e-300, Relative * Probit.Probability(Near));

    public bool IsMissedBy(Reliability found) => found.Error > 2 * Math.Max(Absolute, Relative * found.Value);

    /// <summary>For a result: a thousandth of probability, closer for a small risk, and at least as asked.</summary>
    public static Accuracy Reported(double near, double deviations = 1) =>
        new(Math.Min(Math.Min(deviations, 0.02), 1e-3 / Probit.Density(near)), near);
}

/// <summary>Gets probabilities from the Probability service, each on a sample of its own.</summary>
internal sealed class Gauge(
    ChanceModel model, GaussianQuantities quantities, IProbabilityCalculator calculator, CancellationToken cancellation)
{
    // The share of the tolerance that goes to rows which are left out.
    private const double NeglectedShare = 0.2;

    private uint seed = model.Options.Seed << 16;

    /// <summary>Keeps one call to a few seconds.</summary>
    public static int MostPoints(int rowCount) =>
        (int)Math.Clamp(1e11 / (rowCount * (rowCount + 200.0)), 1 << 14, 1 << 23);

    public uint NextSeed() => seed++;

    /// <summary>Leaves out the rows that can hardly fail. The rest are likelier, so their cut stays valid.</summary>
    public async Task<Reading> ReadAsync(StandardRows rows, double[] position, Accuracy accuracy, bool gradient)
    {
        var (kept, neglected) = (new List<int>(), 0.0);
        foreach (var (i, risk) in position.Select((at, i) => (i, risk: rows.Risk(i, at))).OrderBy(row => row.risk))
        {
            if (neglected + risk <= NeglectedShare * accuracy.Absolute)
            {
                neglected += risk;
            }
            else
            {
                kept.Add(i);
            }
        }

        var slopes = new double[rows.Count];
        if (kept.Count == 0)
        {
            return Reading.Of(new RectangleProbabilityResult { Probability = 1 }, slopes, neglected);
        }

        kept.Sort();
        var study = rows.Rectangle([.. kept], position);
        study.AbsoluteTolerance = accuracy.Absolute - neglected;
        study.RelativeTolerance = (1 - NeglectedShare) * accuracy.Relative;
        (study.Gradient, study.Seed, study.MaxSampleCount) = (gradient, NextSeed(), MostPoints(kept.Count));
        var result = await calculator.ComputeAsync(study, cancellation);
        foreach (var (i, slope) in kept.Zip(result.LogMeanGradient))
        {
            slopes[i] = slope;
        }

        return Reading.Of(result, slopes, neglected);
    }

    /// <summary>Each promise's probability for a plan, on samples that no search has seen.</summary>
    public async Task<Reading[]> MeasureAsync(double[] plan, Func<int, Accuracy> accuracy)
    {
        var readings = new Reading[model.Promises.Length];
        foreach (var (k, promise) in model.Promises.Index())
        {
            var rows = new StandardRows(promise, quantities, plan, cancellation);
            readings[k] = rows.Certain.TrueForAll(row => Holds(row, plan))
                ? await ReadAsync(rows, rows.PositionOf(plan), accuracy(k), gradient: false)
                : Reading.Of(new RectangleProbabilityResult { LogProbability = double.NegativeInfinity }, []);
        }

        return readings;
    }

    // A row without variance is kept as closely as the solvers keep any row. The simulation forgives twice that.
    private bool Holds(CertainRow row, double[] plan)
    {
        var size = row.Terms.Sum(term => Math.Abs(term.Coefficient)
            * Math.Max(Math.Abs(plan[term.Variable]), model.Study.Variables[term.Variable].Binary ? 0 : 1));
        return row.Limits.Violation(new Affine(0, row.Terms).At(plan)) <= 1e-9 + (5e-7 * size);
    }
}
