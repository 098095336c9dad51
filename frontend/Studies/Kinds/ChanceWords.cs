using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

/// <summary>The words that all chance-constrained models share.</summary>
public static class ChanceWords
{
    public static string Name(ChanceMethod method) => method switch
    {
        ChanceMethod.Hyperplanes => "Joint, by hyperplanes",
        ChanceMethod.Sqp => "Joint, by SQP",
        ChanceMethod.ExpectedValue => "Expected values",
        ChanceMethod.Individual => "Individual constraints",
        ChanceMethod.Bonferroni => "Bonferroni split",
        ChanceMethod.Ellipsoid => "Robust ellipsoid",
        ChanceMethod.MaxReliability => "Highest reliability",
        ChanceMethod.Scenarios => "Joint, on scenarios",
        ChanceMethod.Hoeffding => "Hoeffding's cone",
        ChanceMethod.InnerOuter => "Inner-outer",
        ChanceMethod.RobustKnapsack => "Robust knapsack",
        _ => "Automatic",
    };

    /// <summary>A gap, rounded up, since it is a promise.</summary>
    public static string Gap(double gap) => $"{Math.Ceiling(Math.Max(0, (1e5 * gap) - 1e-3)) / 1000}%";

    /// <summary>A number in a unit that only the user knows: five digits, or all those before the point.</summary>
    public static string Number(double value) => Math.Abs(value) switch
    {
        >= 1e4 => Fixed(value, 0),
        >= 1e-4 => $"{double.Parse($"{value:G5}"):#,0.########}",
        _ => $"{value + 0.0:G3}",
    };

    /// <summary>A method that stopped at a limit may have no plan, and then has no figures either.</summary>
    public static bool HasPlan(this MethodOutcome outcome) =>
        outcome.Termination is not (Termination.Infeasible or Termination.Unspecified)
        && outcome is not
        { Termination: Termination.LimitReached, Values.Count: 0, Objective: 0, SimulatedReliability: 0 };

    /// <summary>The name of a row or a constraint, or else its place.</summary>
    public static string Label(string name, string noun, int index) => name == "" ? $"{noun} {index + 1}" : name;

    internal static Figure Simulated(double share, double lower, double upper, int count, string noun) => new(
        "Simulated reliability",
        Percent(share),
        $"99% interval {Percent(lower)} to {Percent(upper)}, from {Count(count, $"independent {noun}")}");

    /// <summary>The headline of a result without a plan.</summary>
    /// <param name="report">The result's report.</param>
    /// <param name="highest">The highest reliability that can be reached, if it is known.</param>
    internal static string NoPlan(Report report, double? highest) => report.Infeasibility switch
    {
        _ when report.Termination != Termination.Infeasible => "No plan was found, although one may exist.",
        { Required: var asked } when highest < asked =>
            $"No plan reaches a reliability of {Percent(asked)}. The highest is {Percent(highest.Value)}.",
        _ when highest is not null => "This method finds no plan, although the promise can be kept.",
        _ => "No plan meets the limits of this study.",
    };
}
