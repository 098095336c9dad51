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

    // A row for each reservoir and period, and one more for the water that is valued at the end.
    private readonly Balance[][] balances;

    /// <param name="study">A valid study with its defaults.</param>
    /// <param name="inflows">The moments of its inflows.</param>
    public ValleyModel(HydroValleyStudy study, InflowMoments inflows)
    {
        (this.study, Inflows) = (study, inflows);
        General = new ChanceConstrainedStudy { Maximise = true, Options = study.Options.Clone() };
        balances = [.. study.Reservoirs.Select(_ => Periods.Append(0).Select(_ => new Balance()).ToArray())];
        Levels = [.. study.Reservoirs.Select(AddLevels)];
        sections = [.. study.Turbines.Select(AddTurbine)];
        pumps = [.. study.Pumps.Select(AddPump)];
        spills = [.. study.Reservoirs.Select(AddSpill)];
        foreach (var (n, reservoir) in study.Reservoirs.Index())
        {
            AddRecentReleases(reservoir);
            AddWaterValues(reservoir, n);
        }

        foreach (var (n, reservoir) in study.Reservoirs.Index())
        {
            General.Constraints.Add(balances[n].Take(study.PeriodCount + Math.Sign(reservoir.WaterValues.Count))
                .Select((row, t) => Row($"balance_{n}_{t}", -row.Known, -row.Known, [.. row.Terms])));
        }

        AddPromise();
    }

    public ChanceConstrainedStudy General { get; }

    public InflowMoments Inflows { get; }

    /// <summary>The variable of each level, by reservoir and then period.</summary>
    public int[][] Levels { get; }

    /// <summary>The balances of the periods, which with the limits of the flows say where the water can go.</summary>
    public IEnumerable<Balance> Balances => balances.SelectMany(rows => rows.SkipLast(1));

    private IEnumerable<int> Periods => Enumerable.Range(0, study.PeriodCount);

    /// <summary>The flows of a solution, each moved within its limits.</summary>
    public Operation Read(IReadOnlyList<double> values)
    {
        return new Operation(
            [.. sections.Select(turbine => turbine.Select(period => period.Sum(Flow)).ToArray())],
            [.. pumps.Select(pump => pump.Select(Flow).ToArray())],
            [.. spills.Select(spill => spill is [] ? new double[study.PeriodCount] : [.. spill.Select(Flow)])]);

        double Flow(int variable) => General.Variables[variable].Upper is var most && values[variable] > 1e-9 * most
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
            balances[n][t].Known += Inflows.Mean(n, t);
            balances[n][t].Terms.Add((levels[t], -1));
            balances[n][t + 1].Terms.Add((levels[t], 1));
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
            Array.ForEach(flows, flow => Release(study.IndexOf(turbine.Reservoir), t, flow));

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
            balances[study.IndexOf(pump.From)][t].Terms.Add((flow, -1));
            balances[study.IndexOf(pump.To)][t].Terms.Add((flow, 1));
            return flow;
        }),
    ];

    private int[] AddSpill(ValleyReservoir reservoir, int n) =>
    [
        .. Periods.Where(_ => reservoir.MaxSpillM3PerS > 0).Select(t =>
        {
            var flow = Variable($"spill_{n}_{t}", 0, 0, reservoir.MaxSpillM3PerS);
            Release(n, t, flow);
            return flow;
        }),
    ];

    private void Release(int n, int t, int flow)
    {
        balances[n][t].Terms.Add((flow, -1));
        foreach (var (balance, share) in Arrivals(study.Reservoirs[n], t))
        {
            balance.Terms.Add((flow, share));
        }
    }

    // This water is part of the stock at the start, so its arrival adds nothing to the stock's change.
    private void AddRecentReleases(ValleyReservoir reservoir)
    {
        foreach (var (age, flow) in reservoir.RecentReleaseM3PerS.Reverse().Index())
        {
            foreach (var (balance, share) in Arrivals(reservoir, -1 - age))
            {
                balance.Known += share * flow;
                balances[study.IndexOf(reservoir.Downstream)][^1].Known -= share * flow;
            }
        }
    }

    /// <summary>Where a release arrives: in two periods if the delay is not whole, or after the end.</summary>
    private IEnumerable<(Balance Balance, double Share)> Arrivals(ValleyReservoir reservoir, int t)
    {
        var (below, delay) = (study.IndexOf(reservoir.Downstream), reservoir.DelayHours / study.PeriodHours);
        var whole = (int)(delay + 1e-9);
        (int Period, double Share)[] parts = [(t + whole, 1 - (delay - whole)), (t + whole + 1, delay - whole)];
        return parts.Where(part => below >= 0 && part is { Period: >= 0, Share: > 1e-9 })
            .GroupBy(part => Math.Min(part.Period, study.PeriodCount), part => part.Share)
            .Select(shares => (balances[below][shares.Key], shares.Sum()));
    }

    /// <summary>A variable for the change of the stock within each layer. The dearest layer fills first.</summary>
    private void AddWaterValues(ValleyReservoir reservoir, int n)
    {
        var above = study.Reservoirs.Where(other => other.Downstream == reservoir.Name).ToList();
        var start = reservoir.InitialVolumeM3 + above.Sum(other => study.PeriodSeconds * other.RecentReleaseM3PerS
            .Reverse().Select((flow, age) => flow * Arrivals(other, -1 - age).Sum(part => part.Share)).Sum());
        var top = start + reservoir.MaxVolumeM3[^1] + above.Sum(other => 3600 * other.DelayHours * MostReleased(other));
        double[] edges = [0, .. reservoir.WaterValues.Skip(1).Select(value => Math.Min(value.AboveM3, top)), top];
        foreach (var (k, value) in reservoir.WaterValues.Index())
        {
            var (filled, unit) = (Math.Clamp(start, edges[k], edges[k + 1]), study.PeriodSeconds);
            var (least, most) = ((edges[k] - filled) / unit, (edges[k + 1] - filled) / unit);
            var layer = Variable($"stock_{n}_{k}", value.ValuePerM3 * unit, least, most);
            balances[n][^1].Terms.Add((layer, -1));
        }
    }

    private double MostReleased(ValleyReservoir reservoir) => reservoir.MaxSpillM3PerS
        + study.Turbines.Where(turbine => turbine.Reservoir == reservoir.Name).Sum(one => one.Curve[^1].FlowM3PerS);

    /// <summary>Constraint (33): the expected level plus its departure keeps the same limits.</summary>
    private void AddPromise()
    {
        var promise = new ChanceConstraint { Name = "levels", Reliability = study.Reliability };
        General.ChanceConstraints.Add(promise);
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
