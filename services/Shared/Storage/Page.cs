using EnergyMesh.Contracts;

namespace EnergyMesh.Storage;

/// <summary>The newest rows with a number below <paramref name="Before"/>. New rows do not shift a page.</summary>
public readonly record struct Page(int Size, long Before)
{
    private const int DefaultSize = 50;
    private const int LargestSize = 500;

    /// <exception cref="InvalidInputException">The size or the token is wrong.</exception>
    public static Page Of(int size, string token)
    {
        var violations = new Violations();
        var before = long.MaxValue;
        violations.Number("pageSize", size, new Interval(0, LargestSize));
        violations.Require(
            token.Length == 0 || (long.TryParse(token, out before) && before > 0),
            "pageToken",
            $"is \"{Violations.Excerpt(token)}\"; it must be the nextPageToken of an earlier page.");
        violations.ThrowIfAny();
        return new Page(size == 0 ? DefaultSize : size, before);
    }

    /// <summary>The token of the next page, or none, from the numbers of up to <see cref="Size"/> + 1 rows.</summary>
    public string NextToken(IReadOnlyList<long> numbers) => numbers.Count > Size ? $"{numbers[Size - 1]}" : "";
}
