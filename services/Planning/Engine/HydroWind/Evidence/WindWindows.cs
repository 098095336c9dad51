using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Processes;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>A wind history in the plan's periods, and its stretches that are as long as the plan.</summary>
internal sealed class WindWindows
{
    private const string Field = "windHistory";
    private const double MaxComparisons = 2e8;

    public WindWindows(HydroWindStudy study)
    {
        var hours = PeriodHours(study);
        var speeds = study.WindHistory.ChosenSpeeds(hours);
        if (Measurements.WholeRatio(study.PeriodHours, hours) is { } parts)
        {
            Speeds = [.. speeds.Chunk(parts).Where(chunk => chunk.Length == parts).Select(chunk => chunk.Average())];
        }
        else
        {
            var repeats = Measurements.WholeRatio(hours, study.PeriodHours)!.Value;
            Speeds = [.. speeds.SelectMany(speed => Enumerable.Repeat(speed, repeats))];
            IsHeld = true;
        }

        for (var (t, run) = (0, 0); t < Speeds.Length; t++)
        {
            run = double.IsNaN(Speeds[t]) ? 0 : run + 1;
            if (run >= study.PricePerMwh.Count)
            {
                Starts.Add(t + 1 - study.PricePerMwh.Count);
            }
        }
    }

    public double[] Speeds { get; }

    /// <summary>The first period of each window without a gap, rising.</summary>
    public List<int> Starts { get; } = [];

    /// <summary>Whether each measurement stands for several of the plan's periods.</summary>
    public bool IsHeld { get; }

    /// <summary>Checks the history of a study that is otherwise valid.</summary>
    public static void Check(HydroWindStudy study, Violations violations)
    {
        var (hours, periods) = (PeriodHours(study), study.PricePerMwh.Count);
        var length = study.WindHistory.SpeedMPerS.Count * hours / study.PeriodHours;
        var most = (int)Math.Min(Measurements.MaxLength, MaxComparisons / periods);
        _ = violations.Require(
                study.Wind.Speed is not null, Field, "needs the power curve of a wind speed model, not Gaussian power.")
            && violations.Number($"{Field}.periodHours", hours, new Interval(0.0166, 168))
            && violations.Require(
                Measurements.WholeRatio(Math.Max(hours, study.PeriodHours), Math.Min(hours, study.PeriodHours)) > 0,
                $"{Field}.periodHours",
                $"is {hours}; it must be a whole multiple or a whole fraction of the plan's {study.PeriodHours}.")
            && violations.Wind($"{Field}.", study.WindHistory, hours)
            && violations.Require(
                length <= most,
                $"{Field}.speedMPerS",
                $"spans {length:0} of the plan's periods; a plan of this length takes at most {most}.")
            && violations.Require(
                new WindWindows(study).Starts.Count > 0,
                $"{Field}.speedMPerS",
                $"has no {periods * study.PeriodHours:0.##} hours in a row without a gap"
                + $"{(study.WindHistory.Months.Count > 0 ? " in the chosen months" : "")}, which the plan needs.");
    }

    private static double PeriodHours(HydroWindStudy study) =>
        study.WindHistory.HasPeriodHours ? study.WindHistory.PeriodHours : study.PeriodHours;
}
