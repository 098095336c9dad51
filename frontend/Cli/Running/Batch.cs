using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Import;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Cli.Running;

/// <summary>Solves study files in order. Each gets one result or one error, whatever became of the others.</summary>
internal sealed class Batch(IStudySolver solver, CsvFolder? csv, Terminal terminal, bool asJson)
{
    public async Task<int> RunAsync(IReadOnlyList<string> paths, CancellationToken cancellation)
    {
        var codes = new List<int>();
        foreach (var (path, stem) in paths.Zip(CsvFolder.Stems(paths)))
        {
            try
            {
                codes.Add(await SolveAsync(path, stem, cancellation));
            }
            catch (Exception error)
            {
                codes.Add(Failure.Of(error).Report(terminal, path, asJson));
            }
        }

        return ExitCode.Worst(codes);
    }

    private async Task<int> SolveAsync(string path, string stem, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var study = await StudyFile.ReadAsync(path, note => terminal.Tell($"{path}: {note}"), cancellation);
        csv?.Create();
        var solution = await SolveAsync(study, path, cancellation);
        var summary = Summary.Of(study, solution.Result);
        csv?.Write(stem, summary.Tables);
        if (asJson)
        {
            terminal.Out.WriteLine(MessageJson.Format(solution.Result));
        }
        else
        {
            var title = study.Name.Length == 0 ? path : $"{path}: {study.Name}";
            new SummaryView(terminal.StyledOut()).Show(title, summary, solution.RunId, exported: csv is not null);
        }

        return summary.Report.Termination switch
        {
            Termination.Infeasible => ExitCode.Infeasible,
            Termination.LimitReached when summary.Figures.Count == 0 => ExitCode.Failure,
            _ => ExitCode.Success,
        };
    }

    private async Task<Solution> SolveAsync(Study study, string path, CancellationToken cancellation)
    {
        try
        {
            return await ProgressBar.ShowAsync(
                terminal, path, report => solver.SolveAsync(study, report, cancellation));
        }
        catch (Exception error) when (Failure.Of(error) is { Exit: ExitCode.BadInput } refusal)
        {
            throw new InvalidInputException("", MissingValues.Explain(refusal.Message, study, Place.Json));
        }
    }
}
