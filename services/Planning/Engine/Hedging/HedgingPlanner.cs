using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Hedging;

/// <summary>Hedges against a shortage (van Ackooij et al., section 4.1), as a chance-constrained study.</summary>
public sealed class HedgingPlanner(ChancePlanner chance)
{
    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public Task ValidateAsync(SupplyHedgingStudy study, CancellationToken cancellation) =>
        PrepareAsync(study, new Report(), cancellation);

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    /// <exception cref="SolverException">A plan failed its independent check.</exception>
    public async Task<SupplyHedgingResult> PlanAsync(
        SupplyHedgingStudy study, IProgress<Progress> progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var result = new SupplyHedgingResult { Report = new Report() };
        var model = await PrepareAsync(study, result.Report, cancellation);
        var wording = new Wording("an expected cost", model.General.ChanceConstraints[0].Name);
        var hints = model.Periods.Average(model.ExpectedLoadMw) is > 0 and var load ? new ModelHints(load) : new();
        var solved = await chance.PlanAsync(model.General, wording, hints, progress, cancellation);
        new HedgingVerdict(study, model, result).Describe(solved);
        result.Report.Seconds = clock.Elapsed.TotalSeconds;
        return result;
    }

    // What is left for the general model to refuse is a method that does not suit, or the size for a method.
    private static Violation InOwnWords(Violation fault) => fault.Field switch
    {
        _ when fault.Field.StartsWith("options", StringComparison.Ordinal) => fault,
        "uncertainty.scenarios.scenarios" => fault with { Field = "load.sample.scenarios" },
        _ => new Violation(
            "sources", $"has too much random availability. With a row for each period, the model {fault.Description}"),
    };

    private async Task<HedgingModel> PrepareAsync(
        SupplyHedgingStudy study, Report report, CancellationToken cancellation)
    {
        new HedgingValidation(study).Check();
        var model = new HedgingModel(study, report);
        try
        {
            await chance.ValidateAsync(model.General, cancellation);
            return model;
        }
        catch (InvalidInputException refusal)
        {
            throw new InvalidInputException([.. refusal.Violations.Select(InOwnWords)]);
        }
    }
}
