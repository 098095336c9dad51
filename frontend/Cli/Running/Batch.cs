using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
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
                codes.Add(Report(path, Failure.Of(error)));
            }
        }

        return ExitCode.Worst(codes);
    }

    private async Task<int> SolveAsync(string path, string stem, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var study = await StudyFile.ReadAsync(path, cancellation);
        csv?.Create();
        var solution = await ProgressBar.ShowAsync(
            terminal, path, report => solver.SolveAsync(study, report, cancellation));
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

        return summary.Report.Termination == Termination.Infeasible ? ExitCode.Infeasible : ExitCode.Success;
    }

    private int Report(string path, Failure failure)
    {
        if (asJson)
        {
            terminal.Out.WriteLine(failure.ToJson());
        }
        else
        {
            terminal.Tell($"{path}: {failure.Message}");
        }

        return failure.Exit;
    }
}
