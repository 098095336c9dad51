using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// A polyhedron in the units that the QP solver wants. Some leading variables have known units. Each other one gets
/// the unit that moves the rows it shares with them by about one, and so on outwards.
/// </summary>
internal sealed class ScaledRegion
{
    private readonly int[] order;
    private readonly int[] places;
    private readonly double[] units;

    /// <param name="source">The polyhedron.</param>
    /// <param name="rowCount">How many of its rows to take.</param>
    /// <param name="leading">The variables to put first, each with its unit as the coefficient.</param>
    public ScaledRegion(Polyhedron source, int rowCount, Term[] leading)
    {
        order = [.. leading.Select(term => term.Variable).Union(Enumerable.Range(0, source.VariableCount))];
        (places, units) = (new int[order.Length], new double[order.Length]);
        Array.ForEach(leading, term => units[term.Variable] = term.Coefficient);
        for (var pass = 0; pass < 20 && Spread(source, rowCount); pass++)
        {
        }

        foreach (var (place, j) in order.Index())
        {
            var width = source.Variables[j].Upper - source.Variables[j].Lower;
            units[j] = units[j] > 0 ? units[j] : width is > 0 and < 1e9 ? width : 1;
            places[j] = place;
            Region.AddVariable(Limits.None);
            SetBounds(j, source.Variables[j]);
        }

        for (var row = 0; row < rowCount; row++)
        {
            AddRow(source.Rows[row], source.Terms(row).ToArray());
        }
    }

    public Polyhedron Region { get; } = new();

    public int PlaceOf(int variable) => places[variable];

    public double UnitOf(int variable) => units[variable];

    public void SetBounds(int variable, Limits limits) =>
        Region.Variables[places[variable]] = new Limits(limits.Lower / units[variable], limits.Upper / units[variable]);

    public void AddRow(Limits limits, Term[] terms)
    {
        var scaled = Scale(terms);
        var size = scaled.Select(term => Math.Abs(term.Coefficient)).Append(1e-100).Max();
        if (scaled.Length > 0)
        {
            Region.AddRow(new Limits(limits.Lower / size, limits.Upper / size), scaled.Times(1 / size));
        }
    }

    /// <summary>The same linear function, of the scaled variables.</summary>
    public Term[] Scale(Term[] terms) =>
        Array.ConvertAll(terms, term => new Term(places[term.Variable], term.Coefficient * units[term.Variable]));

    public double[] Scale(double[] point) => Array.ConvertAll(order, j => point[j] / units[j]);

    public double[] Restore(double[] scaled) => [.. places.Select((place, j) => scaled[place] * units[j])];

    /// <returns>Whether a variable got its unit.</returns>
    private bool Spread(Polyhedron source, int rowCount)
    {
        var found = new Dictionary<int, double>();
        for (var row = 0; row < rowCount; row++)
        {
            var size = 0.0;
            foreach (var (j, coefficient) in source.Terms(row))
            {
                size = Math.Max(size, Math.Abs(coefficient) * units[j]);
            }

            foreach (var (j, coefficient) in source.Terms(row))
            {
                if (size > 0 && units[j] == 0)
                {
                    var width = source.Variables[j].Upper - source.Variables[j].Lower;
                    var most = found.GetValueOrDefault(j, width > 0 ? width : double.PositiveInfinity);
                    found[j] = Math.Min(most, size / Math.Abs(coefficient));
                }
            }
        }

        foreach (var (j, unit) in found)
        {
            units[j] = unit;
        }

        return found.Count > 0;
    }
}
