using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// Guesses how large a model's variables and rows will be. A row with a constant says it of its variables, they say it
/// of their other rows, and so on outwards. A limit or a big-M may be far too loose, so of all the hints the most
/// ordinary one counts.
/// </summary>
internal sealed class Magnitudes
{
    private readonly double ordinary;
    private readonly ChanceModel model;
    private readonly double[] quantities;
    private readonly ChanceRow[] rows;
    private readonly ILookup<int, (int Row, double Factor)> columns;

    // Each is 0 until it is known.
    private readonly double[] ofRows;
    private readonly double[] ofVariables;

    public Magnitudes(ChanceModel model, double ordinary)
    {
        this.ordinary = ordinary;
        (this.model, quantities) = (model, model.Study.Uncertainty.Sizes());
        rows =
        [
            .. model.Promises.SelectMany(promise => promise.Rows),
            .. model.Rows.Select(row => new ChanceRow(row.Limits, row.Terms, [])),
        ];
        columns = rows.Index().SelectMany(row => Factors(row.Item).Select(term => (row.Index, term)))
            .ToLookup(entry => entry.term.Variable, entry => (entry.Index, entry.term.Factor));
        ofRows = Array.ConvertAll(rows, row => Math.Max(Noise(row), Ends(row.Limits).DefaultIfEmpty().Min()));
        ofVariables = new double[model.VariableCount];
        Array.ForEach(model.Binaries, j => ofVariables[j] = 1);

        var (reached, anchored) = (new bool[rows.Length], Enumerable.Range(0, rows.Length).Where(i => ofRows[i] > 0));
        foreach (var start in anchored.ToList())
        {
            Spread([start], reached);
        }

        foreach (var j in Enumerable.Range(0, ofVariables.Length).OrderBy(j => !Ends(model.Bounds[j]).Any()))
        {
            if (ofVariables[j] == 0)
            {
                Spread(Settle(j), reached);
            }
        }
    }

    public double Of(int variable) => ofVariables[variable];

    public double Of(ChanceRow row) =>
        MostOrdinary(Factors(row).Select(term => term.Factor * ofVariables[term.Variable]).Append(Noise(row)));

    private static IEnumerable<double> Ends(Limits limits) =>
        new[] { limits.Lower, limits.Upper }.Select(Math.Abs).Where(IsHint);

    private static bool IsHint(double size) => size is > 1e-100 and < 1e100;

    private double MostOrdinary(IEnumerable<double> hints) =>
        hints.Where(IsHint).ToList() is { Count: > 0 } all ? Math.Clamp(ordinary, all.Min(), all.Max()) : 1;

    /// <summary>The size of the largest random term without a variable.</summary>
    private double Noise(ChanceRow row) => row.RandomTerms.Where(term => term.Variable is null)
        .Select(term => Math.Abs(term.Coefficient) * quantities[term.Quantity]).DefaultIfEmpty().Max();

    private IEnumerable<(int Variable, double Factor)> Factors(ChanceRow row) =>
        row.Terms.Select(term => (term.Variable, Math.Abs(term.Coefficient))).Concat(
            from term in row.RandomTerms
            where term.Variable is not null
            select (term.Variable.GetValueOrDefault(), Math.Abs(term.Coefficient) * quantities[term.Quantity]));

    private void Spread(IEnumerable<int> starts, bool[] reached)
    {
        var waiting = new Queue<int>(starts);
        while (waiting.TryDequeue(out var i))
        {
            if (reached[i])
            {
                continue;
            }

            reached[i] = true;
            ofRows[i] = ofRows[i] > 0 ? ofRows[i] : Of(rows[i]);
            foreach (var next in rows[i].Variables().Where(j => ofVariables[j] == 0).SelectMany(Settle))
            {
                waiting.Enqueue(next);
            }
        }
    }

    /// <returns>The variable's rows.</returns>
    private IEnumerable<int> Settle(int j)
    {
        ofVariables[j] = MostOrdinary(
            columns[j].Select(entry => ofRows[entry.Row] / entry.Factor).Concat(Ends(model.Bounds[j])));
        return columns[j].Select(entry => entry.Row);
    }
}
