using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Runs.Storage;

/// <summary>The newest runs with a number below <paramref name="Before"/>. New runs do not shift a page.</summary>
internal readonly record struct Page(int Size, long Before)
{
    private const int DefaultSize = 50;
    private const int LargestSize = 500;

    /// <exception cref="InvalidInputException">The size or the token is wrong.</exception>
    public static Page Of(ListRunsRequest request)
    {
        var violations = new Violations();
        var before = long.MaxValue;
        violations.Number("pageSize", request.PageSize, new Interval(0, LargestSize));
        violations.Require(
            request.PageToken.Length == 0 || (long.TryParse(request.PageToken, out before) && before > 0),
            "pageToken",
            $"is \"{Violations.Excerpt(request.PageToken)}\"; it must be the nextPageToken of an earlier page.");
        violations.ThrowIfAny();
        return new Page(request.PageSize == 0 ? DefaultSize : request.PageSize, before);
    }

    public static string TokenAfter(RunRow last) => $"{last.Number}";
}
