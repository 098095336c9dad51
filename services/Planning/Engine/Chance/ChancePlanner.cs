using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>Solves a linear model with joint chance constraints (van Ackooij, Zorgati, Henrion and Möller).</summary>
public sealed class ChancePlanner(IProbabilityCalculator probability)
{
    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public Task ValidateAsync(ChanceConstrainedStudy study, CancellationToken cancellation)
    {
        Prepare(study, new ModelHints(), new Report(), cancellation);
        return Task.CompletedTask;
    }

    /// <exception cref="InvalidInputException">The study is refused, or is unbounded.</exception>
    /// <exception cref="SolverException">A plan failed its independent check.</exception>
    public Task<ChanceConstrainedResult> PlanAsync(
        ChanceConstrainedStudy study, IProgress<Progress> progress, CancellationToken cancellation) =>
        PlanAsync(study, new Wording(), new ModelHints(), progress, cancellation);

    internal async Task<ChanceConstrainedResult> PlanAsync(
        ChanceConstrainedStudy study,
        Wording wording,
        ModelHints hints,
        IProgress<Progress> progress,
        CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var result = new ChanceConstrainedResult { Report = new Report() };
        var (model, knowledge) = Prepare(study, hints, result.Report, cancellation);
        var runner = new MethodRunner(model, knowledge, progress, cancellation);
        var verdict = new ChanceVerdict(model, wording, result);
        if (RowConflict.Find(model, runner.NewEffort()) is { } conflict)
        {
            verdict.RowsFail(conflict);
        }
        else
        {
            var plans = await runner.SolveAllAsync(part => KnowledgeOf(part, cancellation));
            verdict.Describe(plans, runner.Check(plans));
        }

        result.Report.IterationCount = runner.IterationCount;
        result.Report.Seconds = clock.Elapsed.TotalSeconds;
        return result;
    }

    private (ChanceModel, IKnowledge) Prepare(
        ChanceConstrainedStudy study, ModelHints hints, Report report, CancellationToken cancellation)
    {
        new ChanceValidation(study).Check();
        var model = Units.Rescale(new ChanceModel(ChanceDefaults.Apply(study, report)), hints);
        var knowledge = KnowledgeOf(model, cancellation);
        var options = model.Options;
        if (options.Method == ChanceMethod.Unspecified)
        {
            options.Method = knowledge.Methods[0];
            report.Default("options.method", options.Method.JsonName());
        }

        CheckMethod(knowledge, options.Method, "options.method");
        foreach (var (i, method) in options.Compare.Index())
        {
            CheckMethod(knowledge, method, $"options.compare[{i}]");
        }

        return (model, knowledge);
    }

    private IKnowledge KnowledgeOf(ChanceModel model, CancellationToken cancellation) =>
        model.Study.Uncertainty.KnowledgeCase switch
        {
            Uncertainty.KnowledgeOneofCase.Gaussian => new GaussianKnowledge(model, probability, cancellation),
            Uncertainty.KnowledgeOneofCase.Scenarios => new ScenarioKnowledge(model, cancellation),
            _ => new RangeKnowledge(model),
        };

    private static void CheckMethod(IKnowledge knowledge, ChanceMethod method, string field)
    {
        if (knowledge.Methods.Contains(method))
        {
            knowledge.Check(method, field);
        }
        else if (method != ChanceMethod.ExpectedValue)
        {
            var offered = knowledge.Methods.Append(ChanceMethod.ExpectedValue).Select(known => known.JsonName());
            throw new InvalidInputException(
                field, $"is {method.JsonName()}; for this uncertainty it must be one of {string.Join(", ", offered)}.");
        }
    }
}
