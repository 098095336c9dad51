using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>Tries plans on measured wind, as in the paper's figure 5.</summary>
internal sealed class WindReplay(HydroWindStudy study, Report report, double[] powerMw, List<int> starts)
{
    // Two transformed speeds are alike when they differ by at most this share of the standard deviation.
    private const double Likeness = 0.25;

    private readonly WindSimulator rules = new(study);

    /// <summary>Null, with a warning, if no window follows a speed like the study's last.</summary>
    public static WindReplay? Of(HydroWindStudy study, Report report)
    {
        var (windows, farm, model) = (new WindWindows(study), study.Wind, study.Wind.Speed);
        var starts = windows.Starts.FindAll(start =>
            !model.HasLastSpeedMPerS || (start > 0 && IsLikeLast(windows.Speeds[start - 1])));
        if (starts.Count == 0)
        {
            report.Warnings.Add(
                $"No window of the wind history follows a speed near the last one, {model.LastSpeedMPerS} m/s, "
                + "so the plan was not tried on it.");
            return null;
        }

        if (windows.IsHeld)
        {
            report.Warnings.Add(
                "The wind history has longer periods than the plan. It hides the lulls within them, so the plan "
                + "fares better on it than it would have.");
        }

        var power = windows.Speeds.Select(v => Math.Min(farm.CubicCoefficient * v * v * v, farm.RatedPowerMw));
        return new WindReplay(study, report, [.. power], starts);

        bool IsLikeLast(double speed) =>
            Math.Abs(Math.Pow(speed, model.Exponent) - Math.Pow(model.LastSpeedMPerS, model.Exponent))
            <= Likeness * model.StandardDeviation;
    }

    public double Share(Plan plan, CancellationToken cancellation) =>
        Replay(plan, cancellation).Covered.Average(covered => covered ? 1.0 : 0);

    public HistoricalCheck Check(Plan plan, CancellationToken cancellation)
    {
        var (covered, shortfalls) = Replay(plan, cancellation);
        var shown = Math.Min(study.WindPathCount, starts.Count);
        var check = new HistoricalCheck
        {
            Reliability = covered.Average(one => one ? 1.0 : 0),
            WindowCount = starts.Count,
            IndependentWindowCount = OverlappingTrials.Worth(starts, covered, rules.PeriodCount, study.PeriodHours),
            ShortfallShare = { shortfalls.Select(count => (double)count / starts.Count) },
            WindPaths = { Enumerable.Range(0, shown).Select(i => Path((int)((i + 0.5) * starts.Count / shown))) },
        };
        (check.Lower, check.Upper) = Wilson.Interval(check.Reliability, check.IndependentWindowCount);
        if (check.Upper < study.Reliability)
        {
            report.Warnings.Add(
                $"On measured wind the plan covers demand in only {check.Reliability:0.0%} of the windows, too few "
                + "to be chance. The wind model is more hopeful than this history; do not rely on the promise.");
        }

        return check;

        WindPath Path(int window) => new()
        {
            PowerMw = { powerMw[starts[window]..(starts[window] + rules.PeriodCount)] },
            CoversDemand = covered[window],
        };
    }

    private (bool[] Covered, int[] Shortfalls) Replay(Plan plan, CancellationToken cancellation)
    {
        var (covered, shortfalls) = (new bool[starts.Count], new int[rules.PeriodCount]);
        Array.Fill(covered, true);
        for (var t = 0; t < shortfalls.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var window = 0; window < covered.Length; window++)
            {
                if (!rules.Covers(t, powerMw[starts[window] + t], plan.SupportMw[t]))
                {
                    covered[window] = false;
                    shortfalls[t]++;
                }
            }
        }

        return (covered, shortfalls);
    }
}
