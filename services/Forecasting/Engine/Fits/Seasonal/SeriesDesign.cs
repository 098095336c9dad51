using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>The terms that one series has enough values for.</summary>
internal sealed class SeriesDesign
{
    private const int LeastValues = 20;
    private const int LeastDays = 14;
    private const int ValuesPerTerm = 3;

    /// <summary>What the study asks of the series in vain goes into <paramref name="violations"/>.</summary>
    public SeriesDesign(SeasonalFitStudy study, int index, Calendar calendar, Violations violations)
    {
        Name = NameOf(study, index);
        Field = $"series[{index}].values";
        Values = [.. study.Series[index].Values];
        var known = Enumerable.Range(0, Values.Length).Where(t => !double.IsNaN(Values[t])).ToArray();
        var days = known.GroupBy(t => calendar.Slot[t]).OrderBy(slot => slot.Key).Select(Enumerable.ToArray).ToArray();
        var dayCount = days.Length == calendar.PeriodsPerDay ? days.Min(slot => slot.Length) : 0;
        var isDaily = study.DailyProfile != Inclusion.Never && days.Length > 1 && dayCount >= LeastDays;
        Slots = isDaily ? days : [known];
        CoversYear = Slots.All(calendar.CoversYear);

        var mostTerms = Slots.Min(slot => slot.Length) / ValuesPerTerm;
        var asked = new Terms(study.YearlyHarmonicCount, study.WeeklyProfile == Inclusion.Always, study.LinearDrift);
        var usual = !CoversYear ? 0 : known.Length < 2.9 * calendar.PeriodsPerYear ? 2 : 4;
        Terms = study.HasYearlyHarmonicCount
            ? asked
            : asked with { Harmonics = Math.Clamp((mostTerms - asked.Count) / 2, 0, usual) };
        MayBeWeekly = study.WeeklyProfile == Inclusion.Unspecified
            && calendar.PeriodsPerDay is { } perDay
            && known.Length >= 21 * perDay
            && (Terms with { Weekly = true }).Count <= mostTerms;

        _ = Require(known.Length >= LeastValues, $"has {known.Length} known values; a fit needs {LeastValues}.")
            && Require(Array.Exists(known, t => Values[t] != Values[known[0]]), "never changes; leave it out.")
            && Require(
                isDaily || study.DailyProfile != Inclusion.Always,
                $"has {dayCount} values for some period of the day; dailyProfile needs {LeastDays} for each.")
            && Require(
                CoversYear || Terms.Harmonics == 0, "does not cover the year, so yearlyHarmonicCount must be 0.")
            && Require(
                !Terms.Weekly || known.DistinctBy(t => calendar.Weekday[t]).Count() >= 5,
                "covers fewer than five days of the week, which weeklyProfile needs.")
            && Require(
                Terms.Count <= mostTerms,
                $"has enough values for {mostTerms} terms of the trend, but the study asks for {Terms.Count}.");

        bool Require(bool holds, string fault) =>
            violations.Require(holds, Field, $"(\"{Violations.Excerpt(Name)}\") {fault}");
    }

    public string Name { get; }

    public string Field { get; }

    public double[] Values { get; }

    /// <summary>The periods with a value: one list for each period of the day, or one for all.</summary>
    public int[][] Slots { get; }

    public bool CoversYear { get; }

    public Terms Terms { get; }

    /// <summary>Whether the fit is to try a weekly profile as well.</summary>
    public bool MayBeWeekly { get; }

    public static string NameOf(SeasonalFitStudy study, int index) =>
        string.IsNullOrWhiteSpace(study.Series[index].Name) ? $"series {index + 1}" : study.Series[index].Name;
}
