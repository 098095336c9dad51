using EnergyMesh.Firming;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>A <see cref="StageValue"/> at one worth, as a concave function of the period's engagement.</summary>
internal sealed class StageCurve
{
    private readonly int period;
    private readonly double depth;
    private readonly List<(double Slope, double AtZero)> lines = [];

    public StageCurve(FirmingDay day, int t, double availableKw, double worth, Limits range)
    {
        // The value bends where an edge of the tolerance meets an export at which some limit starts to bind.
        var (terms, store) = (day.Periods[t], day.Store);
        double[] exports =
        [
            0, terms.MaxExportKw, store.MaxDischargeKw,
            availableKw - store.MaxChargeKw, availableKw, availableKw + store.MaxDischargeKw,
        ];
        var points = exports.SelectMany(kw => new[] { kw - terms.Tariff.ToleranceKw, kw + terms.Tariff.ToleranceKw })
            .Concat([range.Lower, range.Upper]).Select(range.Clamp).Distinct().Order()
            .Select(kw => (Kw: kw, Value: new StageValue(day, t, kw, availableKw).At(worth))).ToList();

        (period, Peak) = (t, points.Max(point => point.Value));
        depth = Peak - points.Min(point => point.Value);
        var rounding = 1e-9 * day.Hours * day.Steepest(terms.Tariff);
        foreach (var (from, to) in points.Zip(points.Skip(1)))
        {
            // Leaving a line out can only raise the curve, so a cut stays valid.
            var slope = (to.Value - from.Value) / (to.Kw - from.Kw);
            var bends = lines.Count == 0 || slope < lines[^1].Slope - rounding;
            if (bends && Math.Abs(slope) > rounding && to.Kw - from.Kw > 1e-7 * day.CapacityKw)
            {
                lines.Add((slope, from.Value - Peak - (slope * from.Kw)));
            }
        }
    }

    public double Peak { get; }

    /// <returns>A variable that is at most the curve less its peak.</returns>
    public int AddTo(EngagementProgram program)
    {
        var drop = program.Linear.AddVariable(Limits.AtMost(0), depth / program.MoneyUnit);
        foreach (var (slope, atZero) in lines)
        {
            var engagement = new Term(program.Engagement[period], -slope * program.PowerUnit / program.MoneyUnit);
            program.Linear.AddRow(Limits.AtMost(atZero / program.MoneyUnit), new Term(drop, 1), engagement);
        }

        return drop;
    }
}
