using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>
/// A valley as a general study: equations (32) to (34) of van Ackooij et al. Flows are in m³/s. A level is the expected
/// change of a volume since the start, in m³/s times periods, so that the balances have coefficients of one.
/// </summary>
internal sealed class ValleyModel
{
    private readonly HydroValleyStudy study;
    private readonly int[][][] sections;
    private readonly int[][] pumps;
    private readonly int[][] spills;

    /// <param name="study">A valid study with its defaults.</param>
    /// <param name="inflows">The moments of its inflows.</param>
    public ValleyModel(HydroValleyStudy study, InflowMoments inflows)
    {
        (this.study, Inflows) = (study, inflows);
        General = new ChanceConstrainedStudy { Maximise = true, Options = study.Options.Clone() };
        Network = new WaterNetwork(study);
        Levels = [.. study.Reservoirs.Select(AddLevels)];
        sections = [.. study.Turbines.Select(AddTurbine)];
        pumps = [.. study.Pumps.Select(AddPump)];
        spills = [.. study.Reservoirs.Select(AddSpill)];
        foreach (var (n, reservoir) in study.Reservoirs.Index())
        {
            AddWaterValues(reservoir, n);
            General.Constraints.Add(Network[n].Take(study.PeriodCount + Math.Sign(reservoir.WaterValues.Count))
                .Select((row, t) => Row($"balance_{n}_{t}", -row.Known, -row.Known, [.. row.Terms])));
        }

        AddPromise();
    }

    public ChanceConstrainedStudy General { get; }

    /// <summary>Of equally good plans, the one that spills least is wanted.</summary>
    public ModelHints Hints => new(study.TypicalFlowM3PerS) { Waste = [.. spills.SelectMany(spill => spill)] };

    public InflowMoments Inflows { get; }

    public WaterNetwork Network { get; }

    /// <summary>The variable of each level, by reservoir and then period.</summary>
    public int[][] Levels { get; }

    private IEnumerable<int> Periods => Enumerable.Range(0, study.PeriodCount);

    /// <summary>The flows of a solution, each moved within its limits.</summary>
    public Operation Read(IReadOnlyList<double> values)
    {
        var typical = study.TypicalFlowM3PerS;
        return new Operation(
            [.. sections.Select(turbine => turbine.Select(period => period.Sum(Flow)).ToArray())],
            [.. pumps.Select(pump => pump.Select(Flow).ToArray())],
            [.. spills.Select(spill => spill is [] ? new double[study.PeriodCount] : [.. spill.Select(Flow)])]);

        double Flow(int variable) =>
            General.Variables[variable].Upper is var most && values[variable] > 1e-9 * Math.Min(most, typical)
                ? Math.Min(values[variable], most)
                : 0;
    }

    private int[] AddLevels(ValleyReservoir reservoir, int n)
    {
        int[] levels =
        [
            .. Periods.Select(t => Variable(
                $"level_{n}_{t}", 0, Level(reservoir.MinVolumeM3[t]), Level(reservoir.MaxVolumeM3[t]))),
        ];
        foreach (var t in Periods)
        {
            Network[n][t].Known += Inflows.Mean(n, t);
            Network[n][t].Terms.Add((levels[t], -1));
            Network[n][t + 1].Terms.Add((levels[t], 1));
        }

        return levels;

        double Level(double volume) => (volume - reservoir.InitialVolumeM3) / study.PeriodSeconds;
    }

    /// <summary>A variable for each straight section of the curve, as in section 6.6.</summary>
    private int[][] AddTurbine(ValleyTurbine turbine, int i)
    {
        var pieces = turbine.Curve.Zip(turbine.Curve.Prepend(new OutputPoint()), (end, start) =>
            (Flow: end.FlowM3PerS - start.FlowM3PerS, Power: end.PowerMw - start.PowerMw)).ToList();
        return [.. Periods.Select(AddPeriod)];

        int[] AddPeriod(int t)
        {
            var price = study.PricePerMwh[t] * study.PeriodHours;
            int[] flows =
            [
                .. pieces.Select((one, k) => Variable($"flow_{i}_{k}_{t}", price * one.Power / one.Flow, 0, one.Flow)),
            ];
            Array.ForEach(flows, flow => Network.Release(study.IndexOf(turbine.Reservoir), t, flow));

            // Where output costs money, the flat end of the curve would be used first, which no turbine can do.
            for (var k = 1; price < 0 && k < flows.Length; k++)
            {
                var isOpen = Variable($"open_{i}_{k}_{t}", 0, 0, 1);
                General.Variables[isOpen].Binary = true;
                General.Constraints.Add(
                [
                    Row($"full_{i}_{k}_{t}", 0, null, (flows[k - 1], 1), (isOpen, -pieces[k - 1].Flow)),
                    Row($"shut_{i}_{k}_{t}", null, 0, (flows[k], 1), (isOpen, -pieces[k].Flow)),
                ]);
            }

            return flows;
        }
    }

    private int[] AddPump(ValleyPump pump, int i) =>
    [
        .. Periods.Select(t =>
        {
            var cost = study.PricePerMwh[t] * study.PeriodHours * pump.MaxPowerMw / pump.MaxFlowM3PerS;
            var flow = Variable($"pump_{i}_{t}", -cost, 0, pump.MaxFlowM3PerS);
            Network[study.IndexOf(pump.From)][t].Terms.Add((flow, -1));
            Network[study.IndexOf(pump.To)][t].Terms.Add((flow, 1));
            return flow;
        }),
    ];

    private int[] AddSpill(ValleyReservoir reservoir, int n) =>
    [
        .. Periods.Where(_ => reservoir.MaxSpillM3PerS > 0).Select(t =>
        {
            var flow = Variable($"spill_{n}_{t}", 0, 0, reservoir.MaxSpillM3PerS);
            Network.Release(n, t, flow);
            return flow;
        }),
    ];

    /// <summary>A variable for the change of the stock within each layer. The dearest layer fills first.</summary>
    private void AddWaterValues(ValleyReservoir reservoir, int n)
    {
        var (start, top) = (Network.StockAtStartM3(n), Network.StockAtStartM3(n) + Network.MostStockM3(n));
        double[] edges = [0, .. reservoir.WaterValues.Skip(1).Select(value => Math.Min(value.AboveM3, top)), top];
        foreach (var (k, value) in reservoir.WaterValues.Index())
        {
            var (filled, unit) = (Math.Clamp(start, edges[k], edges[k + 1]), study.PeriodSeconds);
            var (least, most) = ((edges[k] - filled) / unit, (edges[k + 1] - filled) / unit);
            var layer = Variable($"stock_{n}_{k}", value.ValuePerM3 * unit, least, most);
            Network[n][^1].Terms.Add((layer, -1));
        }
    }

    /// <summary>Constraint (33): the expected level plus its departure keeps the same limits.</summary>
    private void AddPromise()
    {
        var promise = new ChanceConstraint { Name = "levels", Reliability = study.Reliability };
        General.ChanceConstraints.Add(promise);
        if (Inflows.RandomLevels.Count == 0)
        {
            // A chance constraint needs a row. This one repeats the limits of a level, and so always holds.
            var first = General.Variables[Levels[0][0]];
            promise.Rows.Add(Row("certain", first.Lower, first.Upper, (Levels[0][0], 1)));
            General.Uncertainty = StudyExtensions.NoUncertainty();
            return;
        }

        General.Uncertainty = new Uncertainty
        {
            Gaussian = new()
            {
                Mean = { new double[Inflows.RandomLevels.Count] },
                Dense = new() { Values = { Inflows.Covariance } },
            },
        };
        foreach (var (n, t) in Inflows.RandomLevels)
        {
            var (level, departure) = (General.Variables[Levels[n][t]], $"departure_{n}_{t}");
            var row = Row($"{study.Reservoirs[n].Name} in period {t + 1}", level.Lower, level.Upper, (Levels[n][t], 1));
            row.Terms.Add(new LinearTerm { Random = departure });
            General.Uncertainty.Names.Add(departure);
            promise.Rows.Add(row);
        }
    }

    private int Variable(string name, double gain, double lower, double upper)
    {
        General.Variables.Add(new DecisionVariable { Name = name, Cost = gain, Lower = lower, Upper = upper });
        return General.Variables.Count - 1;
    }

    private LinearRow Row(string name, double? lower, double? upper, params (int Index, double Factor)[] terms) => new()
    {
        Name = name,
        Lower = lower ?? double.NegativeInfinity,
        Upper = upper ?? double.PositiveInfinity,
        Terms =
        {
            terms.Select(term => new LinearTerm
            {
                Variable = General.Variables[term.Index].Name,
                Coefficient = term.Factor,
            }),
        },
    };
}
