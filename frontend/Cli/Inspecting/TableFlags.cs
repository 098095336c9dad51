using System.CommandLine;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Import;

namespace EnergyMesh.Cli.Inspecting;

/// <summary>A flag for each of the <see cref="TableOptions"/>.</summary>
internal sealed class TableFlags
{
    private readonly List<Action<ParseResult, TableOptions>> setters = [];

    public TableFlags(Command command)
    {
        Add<string>("timeZone", "ZONE", "The zone of times without an offset.", (to, zone) => to.TimeZone = zone);
        Add<bool>("dayFirst", "true|false", "01/02/2024 is 1 February.", (to, first) => to.DayFirst = first);
        Add<string>("sheet", "NAME", "The sheet of a workbook.", (to, sheet) => to.Sheet = sheet);
        Add<string>("decimalMark", "point|comma", "The decimal mark.", (to, mark) => to.DecimalMark = mark);
        Add<string>("separator", "MARK", "One character, tab or space.", (to, mark) => to.Separator = mark);
        Add<string>("encoding", "NAME", "The code page, if not Unicode.", (to, name) => to.Encoding = name);
        Add<int>("headerRow", "N", "The row of column names, from 1.", (to, row) => to.HeaderRow = row);
        Add<string>("timeColumn", "NAME|none", "The column of times.", (to, name) => to.TimeColumn = name);
        Add<bool>("stampsAtEnd", "true|false", "A time marks its period's end.", (to, ends) => to.StampsAtEnd = ends);
        Add<bool>("dayRows", "true|false", "A row is a day, a column a period.", (to, days) => to.DayRows = days);
        Add<string[]>("missingMarks", "TEXT", "Means no value. Repeatable.", (to, marks) => to.MissingMarks.Add(marks));
        Add<string>("where", "COLUMN=VALUE", "Keep only these rows.", (to, test) => to.Where = test);
        Add<Duplicates>("duplicates", "first|last", "Which such row counts.", (to, kept) => to.Duplicates = kept);

        void Add<T>(string name, string values, string description, Action<TableOptions, T> set)
        {
            var flag = new Option<T>(Place.CommandLine.Spell(name)) { HelpName = values, Description = description };
            command.Add(flag);
            setters.Add((parsed, options) =>
            {
                if (parsed.GetResult(flag) is { Implicit: false })
                {
                    set(options, parsed.GetRequiredValue(flag));
                }
            });
        }
    }

    public TableOptions Read(ParseResult parsed)
    {
        var options = new TableOptions();
        setters.ForEach(set => set(parsed, options));
        return options;
    }
}
