using EnergyMesh.Forecasting.V1;
using EnergyMesh.Studies;
using Spectre.Console;

namespace EnergyMesh.Cli.Inspecting;

/// <summary>How a table was read. No text is ever read as markup.</summary>
internal sealed class InspectionView(IAnsiConsole console)
{
    private const int MostColumnsWithGaps = 8;

    private static readonly Style Strong = new(decoration: Decoration.Bold);
    private static readonly Style Faint = new(decoration: Decoration.Dim);

    public void Show(string path, TableInspection table)
    {
        var words = new InspectionWords(table);
        Line(path, Strong);
        Line(words.Headline);

        var facts = new Grid().AddColumn(new GridColumn().NoWrap()).AddColumn();
        foreach (var fact in words.Facts)
        {
            facts.AddRow(Literal(fact.Label, Faint), Literal($"{fact.Value} {fact.Note}".Trim()));
        }

        console.WriteLine();
        console.Write(facts);
        Columns(table);

        var gappy = table.Columns.Where(column => column.GapCount > 0).ToList();
        foreach (var column in gappy.Take(MostColumnsWithGaps))
        {
            Line($"{column.Name}: {words.Gaps(column)}");
        }

        if (gappy.Count > MostColumnsWithGaps)
        {
            Line($"And gaps in {Words.Count(gappy.Count - MostColumnsWithGaps, "more column")}; --json lists them.");
        }

        foreach (var note in table.Notes)
        {
            Line($"Note: {note}", new Style(Color.Yellow));
        }
    }

    private static Text Literal(string text, Style? style = null) => new(Terminal.Plain(text), style);

    private void Columns(TableInspection table)
    {
        var grid = new Grid().AddColumn();
        foreach (var _ in InspectionWords.Headings.Skip(1))
        {
            grid.AddColumn(new GridColumn { Alignment = Justify.Right, NoWrap = true });
        }

        grid.AddRow([.. InspectionWords.Headings.Select(heading => Literal(heading, Faint))]);
        foreach (var column in table.Columns)
        {
            grid.AddRow([.. InspectionWords.Cells(column).Select(cell => Literal(cell))]);
        }

        console.WriteLine();
        console.Write(grid);
        console.WriteLine();
    }

    private void Line(string text, Style? style = null)
    {
        console.Write(Literal(text, style));
        console.WriteLine();
    }
}
