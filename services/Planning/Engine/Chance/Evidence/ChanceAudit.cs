using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>Checks a plan against the study as it was written.</summary>
internal static class ChanceAudit
{
    private const double Tolerance = 1e-6;

    // A true promise fails this once in a billion runs.
    private const double StandardErrors = 6;

    public static Dictionary<string, double> ValuesByName(this ChanceConstrainedStudy study, double[] values) =>
        study.Variables.Zip(values).ToDictionary(pair => pair.First.Name, pair => pair.Second);

    /// <param name="study">The study.</param>
    /// <param name="values">The plan.</param>
    /// <param name="units">What the solvers took for 1 of each variable.</param>
    /// <exception cref="SolverException">The plan breaks a limit or a certain row.</exception>
    public static void CheckRows(ChanceConstrainedStudy study, double[] values, double[] units)
    {
        foreach (var (j, (variable, value)) in study.Variables.Zip(values).Index())
        {
            var isAllowed = variable.Bounds().Violation(value) == 0 && (!variable.Binary || value is 0 or 1);
            Require(isAllowed, $"variables[{j}] is {value}");
        }

        var (named, unit) = (study.ValuesByName(values), study.ValuesByName(units));
        foreach (var (i, row) in study.Constraints.Index())
        {
            var sum = row.Terms.Sum(term => term.Factor() * named[term.Variable]);
            var size = row.Terms.Sum(term =>
                Math.Abs(term.Factor()) * (unit[term.Variable] + Math.Abs(named[term.Variable])));
            Require(row.Bounds().Violation(sum) <= Tolerance * size, $"constraints[{i}] comes to {sum}");
        }
    }

    /// <exception cref="SolverException">The simulation refutes a promise.</exception>
    public static void CheckPromises(ChanceConstrainedStudy study, ConstraintCheck[] checks)
    {
        foreach (var (k, (joint, check)) in study.ChanceConstraints.Zip(checks).Index())
        {
            // The second term covers a risk so small that only a few failures are expected.
            var (promise, count) = (joint.Reliability, study.Options.SimulationCount);
            var noise = (StandardErrors * Math.Sqrt(promise * (1 - promise) / count)) + (StandardErrors / count);
            Require(
                check.SimulatedReliability >= promise - noise,
                $"chanceConstraints[{k}] holds in a share of only {check.SimulatedReliability} of the simulation");
        }
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new SolverException($"The plan failed its independent check: {fault}.");
        }
    }
}
