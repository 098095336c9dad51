using EnergyMesh.Common.V1;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Hedging;

/// <summary>A valid study as a linear model with one joint chance constraint over all periods.</summary>
internal sealed class HedgingModel
{
    private readonly SupplyHedgingStudy study;
    private readonly HedgingUncertainty uncertainty;

    // For each source and period, the variable that schedules it and the MW in one unit of that.
    private readonly List<(int Variable, double Mw)[]> schedules = [];
    private readonly List<Range> variablesOf = [];

    public HedgingModel(SupplyHedgingStudy study, Report report)
    {
        (this.study, uncertainty) = (study, new HedgingUncertainty(study, report));
        General = ChanceDefaults.Apply(new() { Uncertainty = uncertainty.General, Options = study.Options }, report);
        foreach (var (i, source) in study.Sources.Index())
        {
            var first = General.Variables.Count;
            AddSource(i, source);
            variablesOf.Add(first..General.Variables.Count);
        }

        General.ChanceConstraints.Add(new ChanceConstraint
        {
            Name = study.HasMaxSurplusMw ? "supply within its band" : "the load covered",
            Reliability = study.Reliability,
            Rows = { Periods.Select(Balance) },
        });
    }

    public ChanceConstrainedStudy General { get; }

    public IEnumerable<int> Periods => Enumerable.Range(0, uncertainty.Load.Count);

    public double ExpectedLoadMw(int period) => uncertainty.Load[period].Mean;

    /// <summary>What all sources deliver on average when each does its utmost for this one period.</summary>
    public double ExpectedCapacityMw(int period) => study.Sources.Index().Sum(entry =>
        uncertainty.Availability[entry.Index][period].Mean * Math.Min(
            entry.Item.MaxMw[period],
            entry.Item.HasEnergyMwh ? entry.Item.EnergyMwh / study.PeriodHours : double.PositiveInfinity));

    public IEnumerable<SourcePlan> Plans(IReadOnlyList<double> values) => study.Sources.Select((source, i) =>
    {
        var scheduled = Array.ConvertAll(schedules[i], part => part.Mw * values[part.Variable]);
        return new SourcePlan
        {
            Name = source.Name,
            ScheduledMw = { scheduled },
            ExpectedMw = { scheduled.Zip(uncertainty.Availability[i], (mw, share) => mw * share.Mean) },
            Cost = General.Variables.Zip(values, (variable, value) => variable.Cost * value).Take(variablesOf[i]).Sum(),
        };
    });

    private void AddSource(int index, SupplySource source)
    {
        var isOnOff = source.IsOnOff();
        int? block = source.Kind == SourceKind.Contract ? AddVariable($"block {index}", 1, isOnOff) : null;
        (int Variable, double Mw)[] schedule =
        [
            .. source.MaxMw.Select((most, t) => block is not null || (isOnOff && most > 0)
                ? (block ?? AddVariable($"on {index} {t}", 1, isBinary: true), most)
                : (AddVariable($"level {index} {t}", most, isBinary: false), 1)),
        ];
        schedules.Add(schedule);
        foreach (var (t, cost) in source.CostPerMwh.Index())
        {
            var deliveredMwh = study.PeriodHours * schedule[t].Mw * uncertainty.Availability[index][t].Mean;
            General.Variables[schedule[t].Variable].Cost += cost * deliveredMwh;
        }

        if (source.HasEnergyMwh)
        {
            var energy = schedule.Select(part => Term(part.Variable, study.PeriodHours * part.Mw));
            General.Constraints.Add(new LinearRow { Terms = { energy }, Upper = source.EnergyMwh });
        }

        if (source.FixedCost > 0)
        {
            var used = isOnOff && block is { } signed ? signed : AddSwitch(index);
            General.Variables[used].Cost += source.FixedCost;
        }
    }

    /// <summary>A binary without which a source is not scheduled.</summary>
    private int AddSwitch(int source)
    {
        var used = AddVariable($"used {source}", 1, isBinary: true);
        General.Constraints.Add(schedules[source].Select(part => part.Variable).Distinct().Select(j =>
            new LinearRow { Terms = { Term(j, 1), Term(used, -General.Variables[j].Upper) }, Upper = 0 }));
        return used;
    }

    private int AddVariable(string name, double upper, bool isBinary)
    {
        General.Variables.Add(new DecisionVariable { Name = name, Upper = upper, Binary = isBinary });
        return General.Variables.Count - 1;
    }

    private LinearRow Balance(int period)
    {
        var load = uncertainty.Load[period];
        var row = new LinearRow { Lower = load.Name == "" ? load.Mean : 0 };

        // A row needs a term even where the load is certain and no source can deliver.
        row.Terms.Add(load.Name == "" ? Term(0, 0) : new LinearTerm { Coefficient = -1, Random = load.Name });
        foreach (var (i, _) in study.Sources.Index().Where(entry => entry.Item.MaxMw[period] > 0))
        {
            var ((variable, mw), share) = (schedules[i][period], uncertainty.Availability[i][period]);
            row.Terms.Add(Term(variable, share.Name == "" ? share.Mean * mw : mw, share.Name));
        }

        if (study.HasMaxSurplusMw)
        {
            row.Upper = row.Lower + study.MaxSurplusMw;
        }

        return row;
    }

    private LinearTerm Term(int variable, double coefficient, string random = "") =>
        new() { Variable = General.Variables[variable].Name, Coefficient = coefficient, Random = random };
}
