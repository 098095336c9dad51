using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Processes;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>Fits the power curve (18) of Bremer, Henrion and Möller.</summary>
public static class PowerCurveFitter
{
    private const int LeastPairs = 10;

    // Scatter alone puts a knee among the last few speeds. A true one has pairs well beyond it.
    private const int LeastFlatPairs = 5;
    private const double FlatMargin = 1.2;

    // What the hydro-wind planner takes.
    private static readonly Interval RatedPower = new(1e-6, 1e7);
    private static readonly Interval Coefficient = new(1e-12, 1e7);

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static void Validate(PowerCurveFitStudy study) => Read(study);

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static PowerCurveFitResult Fit(PowerCurveFitStudy study, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var pairs = Read(study).OrderBy(pair => pair.Speed).ToArray();
        cancellation.ThrowIfCancellationRequested();
        var (used, down) = study.KeepAllPairs ? ([.. pairs], []) : Downtime.Split(pairs);
        var curve = CubicCurve.Fit(used, study.HasRatedPowerMw ? study.RatedPowerMw : null);
        if (!Coefficient.Contains(curve.Coefficient) || !RatedPower.Contains(curve.RatedMw))
        {
            throw new InvalidInputException("powerMw", "does not rise with the speed. Check its sign and its unit.");
        }

        var result = new PowerCurveFitResult
        {
            CubicCoefficient = curve.Coefficient,
            RatedPowerMw = curve.RatedMw,
            RatedSpeedMPerS = curve.RatedSpeed,
            ReachedRatedPower =
                used.Count(pair => curve.Coefficient * pair.Cube >= FlatMargin * curve.RatedMw) >= LeastFlatPairs,
            RootMeanSquareErrorMw = Math.Sqrt(used.Average(pair => Math.Pow(pair.PowerMw - curve.PowerAt(pair), 2))),
            PairCount = used.Count,
            LeftOutPairs = { down.Select(pair => pair.Index).Order() },
            Bins = { used.GroupBy(pair => (int)(pair.Speed + 0.5)).Select(bin => Describe([.. bin], curve)) },
        };
        if (Downtime.CutOutSpeed(pairs, curve) is { } cutOut)
        {
            result.CutOutSpeedMPerS = cutOut;
        }

        if (study.HasPeriodHours)
        {
            result.LostEnergyMwh = study.PeriodHours * down.Sum(one => Math.Max(0, curve.PowerAt(one) - one.PowerMw));
        }

        result.Report = new Report
        {
            Termination = Termination.Optimal,
            Method = "Least squares over every place of the knee",
            Detail = $"No curve of this form has a smaller squared error on the {used.Count} pairs that were fitted.",
            Warnings = { Warnings(study, result, used) },
            Seconds = clock.Elapsed.TotalSeconds,
        };
        return result;
    }

    private static List<Pair> Read(PowerCurveFitStudy study)
    {
        var violations = new Violations();
        var (speeds, powers) = (study.SpeedMPerS, study.PowerMw);
        violations.Measured("speedMPerS", speeds, Measurements.Speed);
        _ = violations.Measured("powerMw", powers, new Interval(-1e7, 1e7)) && violations.Require(
            powers.Count == speeds.Count,
            "powerMw",
            $"has length {powers.Count}, but speedMPerS has length {speeds.Count}; they must be the same.");
        violations.Number("periodHours", study.HasPeriodHours ? study.PeriodHours : 1, new(0, 24, OpenBelow: true));
        violations.Number("ratedPowerMw", study.HasRatedPowerMw ? study.RatedPowerMw : 1, RatedPower);
        violations.ThrowIfAny();

        var pairs = speeds.Select((speed, i) => new Pair(i, speed, powers[i]))
            .Where(pair => !double.IsNaN(pair.Speed + pair.PowerMw))
            .ToList();
        var producing = pairs.Count(pair => pair is { Speed: > 0, PowerMw: > 0 });
        return producing >= LeastPairs ? pairs : throw new InvalidInputException(
            "powerMw", $"is above 0 at a speed above 0 in {producing} pairs; a fit needs {LeastPairs}.");
    }

    private static PowerCurveBin Describe(Pair[] bin, CubicCurve curve) => new()
    {
        SpeedMPerS = bin.Average(pair => pair.Speed),
        PairCount = bin.Length,
        MeasuredMw = bin.Average(pair => pair.PowerMw),
        FittedMw = bin.Average(curve.PowerAt),
    };

    private static IEnumerable<string> Warnings(PowerCurveFitStudy study, PowerCurveFitResult fit, List<Pair> used)
    {
        if (!fit.ReachedRatedPower && !study.HasRatedPowerMw)
        {
            yield return $"The pairs never show the curve levelling off, so {fit.RatedPowerMw:G3} MW is only a lower "
                + "limit of the rated power. Give the rated power if you know it.";
        }

        if (fit.LeftOutPairs.Count / (double)(used.Count + fit.LeftOutPairs.Count) is > 0.01 and var share)
        {
            yield return $"In {share:0.0%} of the pairs the farm was stopped or held back. The curve is that of a "
                + "running farm, and a plan that uses it does not allow for such times.";
        }

        if (fit.HasCutOutSpeedMPerS)
        {
            yield return $"The farm shuts down from about {fit.CutOutSpeedMPerS:0.#} m/s. The curve stays at rated "
                + "power there, so a plan that uses it does not allow for storms.";
        }

        var mean = used.Average(pair => pair.PowerMw);
        if (Math.Pow(fit.RootMeanSquareErrorMw, 2) > 0.5 * used.Average(pair => Math.Pow(pair.PowerMw - mean, 2)))
        {
            yield return "The curve explains less than half of the power's variance. Check that speed and power are "
                + "from the same site and the same times.";
        }
    }
}
