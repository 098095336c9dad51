using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>Plans a valley of reservoirs (van Ackooij et al., section 6) as a chance-constrained study.</summary>
public sealed class ValleyPlanner(ChancePlanner chance)
{
    // The valley's own simulation is the evidence, so that of the general model is kept small.
    private const int GeneralSimulationCount = 1000;
    private const double SolverShare = 0.9;

    /// <summary>The linear model of a valley. It has the same objective.</summary>
    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static ChanceConstrainedStudy GeneralStudy(HydroValleyStudy study) =>
        Prepare(study, new Report(), CancellationToken.None).Model.General;

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public Task ValidateAsync(HydroValleyStudy study, CancellationToken cancellation) =>
        CheckAsync(Prepare(study, new Report(), cancellation).Model, cancellation);

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    /// <exception cref="SolverException">A plan failed its independent check.</exception>
    public async Task<HydroValleyResult> PlanAsync(
        HydroValleyStudy study, IProgress<Progress> progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var result = new HydroValleyResult { Report = new Report() };
        (study, var model) = Prepare(study, result.Report, cancellation);
        await CheckAsync(model, cancellation);
        model.General.Options.SimulationCount = GeneralSimulationCount;
        var solved = await chance.PlanAsync(
            model.General, new Wording(), model.Hints, new SolverProgress(progress), cancellation);
        progress.Report(new Progress
        {
            Stage = "Checking against simulated inflows",
            Iteration = solved.Report.IterationCount,
            Fraction = SolverShare,
        });

        var verdict = new ValleyVerdict(study, model.Inflows, result);
        if (solved is { Report.Termination: Termination.Infeasible, Comparison: [] })
        {
            verdict.LevelFails(new LimitSearch(study, model, cancellation).FirstFault());
        }
        else
        {
            new ValleyEvidence(study, model, result).Add(solved, cancellation);
            verdict.Conclude(solved);
        }

        result.Report.Seconds = clock.Elapsed.TotalSeconds;
        return result;
    }

    private static (HydroValleyStudy Study, ValleyModel Model) Prepare(
        HydroValleyStudy given, Report report, CancellationToken cancellation)
    {
        new ValleyValidation(given).Check();
        var study = ValleyDefaults.Apply(given, report);
        return (study, new ValleyModel(study, new InflowMoments(study, cancellation)));
    }

    // Only the options have the same path in both studies.
    private async Task CheckAsync(ValleyModel model, CancellationToken cancellation)
    {
        try
        {
            await chance.ValidateAsync(model.General, cancellation);
        }
        catch (InvalidInputException refusal)
        {
            throw new InvalidInputException(
            [
                .. refusal.Violations.Select(fault => fault.Field.StartsWith("options", StringComparison.Ordinal)
                    ? fault
                    : new Violation("", $"gives a linear model that is refused: {fault}")),
            ]);
        }
    }

    private sealed class SolverProgress(IProgress<Progress> listener) : IProgress<Progress>
    {
        public void Report(Progress value) =>
            listener.Report(new Progress(value) { Fraction = SolverShare * value.Fraction });
    }
}
