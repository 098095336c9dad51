using EnergyMesh.Common.V1;
using EnergyMesh.Studies;
using Spectre.Console;
using Table = EnergyMesh.Studies.Table;

namespace EnergyMesh.Cli.Running;

/// <summary>A result of any kind on about one screen. No text is ever read as markup.</summary>
internal sealed class SummaryView(IAnsiConsole console)
{
    private const int MostRowsShown = 12;

    private static readonly Style Strong = new(decoration: Decoration.Bold);
    private static readonly Style Faint = new(decoration: Decoration.Dim);
    private static readonly Style Alert = new(Color.Yellow);

    public void Show(string title, Summary summary, string? runId, bool exported)
    {
        Line(title, Strong);
        Line(summary.Headline);
        Figures(summary.Figures);
        foreach (var table in summary.Tables.Where(table => table.RowCount is > 1 and <= MostRowsShown))
        {
            Rows(table);
        }

        console.WriteLine();
        Outcome(summary.Report);
        if (runId is not null)
        {
            Line($"Kept on the server as run {runId}.", Faint);
        }

        if (!exported && summary.Tables.Count > 0)
        {
            Line($"--out DIR writes as CSV: {string.Join(", ", summary.Tables.Select(table => table.Name))}.", Faint);
        }

        console.WriteLine();
    }

    private static Text Literal(string text, Style? style = null) => new(Terminal.Plain(text), style);

    private void Figures(IReadOnlyList<Figure> figures)
    {
        if (figures.Count == 0)
        {
            return;
        }

        var grid = new Grid().AddColumn(new GridColumn().NoWrap()).AddColumn(new GridColumn().NoWrap()).AddColumn();
        foreach (var figure in figures)
        {
            grid.AddRow(Literal(figure.Label), Literal(figure.Value, Strong), Literal(figure.Note, Faint));
        }

        console.WriteLine();
        console.Write(grid);
    }

    private void Rows(Table table)
    {
        var grid = new Grid();
        foreach (var column in table.Columns)
        {
            grid.AddColumn(new GridColumn { Alignment = column.IsNumeric ? Justify.Right : Justify.Left });
        }

        grid.AddRow([.. table.Columns.Select(column => Literal(column.Heading, Faint))]);
        for (var row = 0; row < table.RowCount; row++)
        {
            grid.AddRow([.. table.Columns.Select(column => Literal(column[row]))]);
        }

        console.WriteLine();
        Line(table.Title, Strong);
        console.Write(grid);
    }

    private void Outcome(Report report)
    {
        var settled = report.Termination is not (Termination.Infeasible or Termination.LimitReached);
        Line($"{Words.Outcome(report.Termination)}. {report.Detail}", settled ? Style.Plain : Alert);
        foreach (var warning in report.Warnings)
        {
            Line($"Warning: {warning}", Alert);
        }

        Line($"Method: {report.Method} ({report.Seconds:0.###} s)", Faint);
        if (report.AppliedDefaults.Count > 0)
        {
            var defaults = report.AppliedDefaults.Select(applied => $"{applied.Field} = {applied.Value}");
            Line($"Defaults: {string.Join(", ", defaults)}", Faint);
        }
    }

    private void Line(string text, Style? style = null)
    {
        console.Write(Literal(text, style));
        console.WriteLine();
    }
}
