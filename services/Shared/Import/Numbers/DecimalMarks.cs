namespace EnergyMesh.Import;

/// <summary>
/// Settles each column's decimal mark. 1.234 and 1,234 can be read in two ways, so the column's other cells decide,
/// and failing that the other columns.
/// </summary>
internal sealed class DecimalMarks
{
    private const int EnoughVotes = 100;

    private readonly Body body;
    private readonly Reading reading;
    private readonly Dictionary<int, (char? Mark, int? UnclearRow)> votes;
    private readonly char? given;
    private readonly bool commasSeparate;

    public DecimalMarks(Body body, IEnumerable<int> columns, bool commasSeparate, Reading reading)
    {
        (this.body, this.reading, this.commasSeparate) = (body, reading, commasSeparate);
        given = reading.Options.DecimalMark.ToLowerInvariant() switch
        {
            "" => null,
            "point" or "." => '.',
            "comma" or "," => ',',
            var other => throw reading.BadOption("decimalMark", other, "point or comma"),
        };
        votes = columns.ToDictionary(column => column, Vote);
        var marks = votes.Values.Select(vote => vote.Mark).OfType<char>().Distinct().ToList();
        Common = given ?? (marks is [var only] ? only : null);
    }

    /// <summary>The mark of the whole table, unless no cell shows one or the columns differ.</summary>
    public char? Common { get; }

    public char Of(int column)
    {
        var (own, unclear) = votes[column];
        if ((given ?? own ?? Common) is { } mark)
        {
            return mark;
        }

        return unclear is not { } row || (commasSeparate && body[row, column].Contains((byte)'.'))
            ? '.'
            : throw body.Refusal(
                row, column, $"that mark could group thousands. {reading.Ask("decimalMark", "point", "comma")}");
    }

    private (char? Mark, int? UnclearRow) Vote(int column)
    {
        var (points, commas, unclear) = (0, 0, default(int?));
        for (var row = 0; row < body.RowCount && points + commas < EnoughVotes; row++)
        {
            var cell = body[row, column];
            if (cell.ContainsAny((byte)'.', (byte)','))
            {
                var withPoint = NumberSyntax.Parse(cell, '.') is not null;
                var withComma = NumberSyntax.Parse(cell, ',') is not null;
                points += withPoint && !withComma ? 1 : 0;
                commas += withComma && !withPoint ? 1 : 0;
                unclear ??= withPoint && withComma ? row : null;
            }
        }

        return (points + commas == 0 ? null : commas > points ? ',' : '.', unclear);
    }
}
