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
        Add<bool>("header", "true|false", "A row names the columns.", (to, header) => to.Header = header);
        Add<int>("table", "N", "Which of several tables, from 1.", (to, number) => to.Table = number);
        Add<string[]>("skipRows", "N|N-M", "Rows to leave out. Repeatable.", (to, rows) => to.SkipRows.Add(rows));
        AddJoined("timeColumn", "NAME|none", "The column of times. Repeatable.", (to, names) => to.TimeColumn = names);
        Add<string>("date", "DATE", "The day of rows with only times of day.", (to, date) => to.Date = date);
        Add<int>("year", "YEAR", "The year for a typical year.", (to, year) => to.Year = year);
        Add<double>("periodHours", "H", "Average over time into such periods.", (to, hours) => to.PeriodHours = hours);
        Add<bool>("seriesInRows", "true|false", "Time runs across.", (to, across) => to.SeriesInRows = across);
        Add<bool>("stampsAtEnd", "true|false", "A time marks its period's end.", (to, ends) => to.StampsAtEnd = ends);
        Add<bool>("dayRows", "true|false", "A row is a day, a column a period.", (to, days) => to.DayRows = days);
        Add<string[]>("missingMarks", "TEXT", "Means no value. Repeatable.", (to, marks) => to.MissingMarks.Add(marks));
        AddJoined("where", "COLUMN=VALUE", "Keep only these rows. Repeatable.", (to, tests) => to.Where = tests);
        Add<Duplicates>("duplicates", "first|last", "Which such row counts.", (to, kept) => to.Duplicates = kept);

        void AddJoined(string name, string values, string description, Action<TableOptions, string> set) =>
            Add<string[]>(name, values, description, (to, entries) => set(to, string.Join(';', entries)));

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
