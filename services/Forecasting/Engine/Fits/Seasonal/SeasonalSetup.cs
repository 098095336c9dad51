using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Processes;
using NodaTime;
using Interval = EnergyMesh.Contracts.Interval;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>A seasonal study that has a meaning, and that costs neither too much time nor too much memory.</summary>
internal sealed record SeasonalSetup(Calendar Calendar, SeriesDesign[] Series, int Horizon, bool HasDistribution)
{
    private const int MaxValues = 2_000_000;
    private const int MaxVectorSeries = 60;
    private const int MaxVectorTerms = 300;
    private const int MaxHarmonics = 10;
    private const int MaxNameLength = 60;
    private const int MaxDimension = 2000;
    private const int UsualDimension = 500;
    private const int MaxHorizonValues = 200_000;
    private const double MaxProducts = 4e10;

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static SeasonalSetup Of(SeasonalFitStudy study, Report report)
    {
        var violations = new Violations();
        violations.Number("periodHours", study.PeriodHours, new Interval(0.0166, 744));
        CheckSeries(study, violations);
        violations.ThrowIfAny();

        var count = study.Series.Count;
        var longest = Math.Min(ProcessChecks.MaxPeriods, MaxHorizonValues / count);
        var usual = Math.Min(longest, study.PeriodHours < 24 ? (int)Math.Round(48 / study.PeriodHours) : 30);
        var horizon = study.HasHorizonPeriodCount
            ? study.HorizonPeriodCount
            : report.Default("horizonPeriodCount", usual);
        var horizons = new Interval(1, longest)
        {
            UpperField = longest < ProcessChecks.MaxPeriods ? $"the limit for {count} series" : null,
        };
        if (violations.Number("horizonPeriodCount", horizon, horizons))
        {
            violations.Dated("", study.HistoryStart, (study.Series[0].Values.Count + horizon) * study.PeriodHours);
            violations.Require(
                study.HorizonDistribution != Inclusion.Always || count * horizon <= MaxDimension,
                "horizonDistribution",
                $"would have {count * horizon} dimensions; the most is {MaxDimension}. Shorten horizonPeriodCount.");
            CheckOrder(study, horizon, violations);
        }

        var zone = CheckTrend(study, violations);
        violations.ThrowIfAny();

        var calendar = new Calendar(study, zone!, horizon);
        SeriesDesign[] series = [.. study.Series.Select((_, i) => new SeriesDesign(study, i, calendar, violations))];
        violations.ThrowIfAny();
        var hasDistribution = study.HorizonDistribution == Inclusion.Always
            || (study.HorizonDistribution != Inclusion.Never && count * horizon <= UsualDimension);
        return new SeasonalSetup(calendar, series, horizon, hasDistribution);
    }

    /// <summary>The most lags that the limits on size allow.</summary>
    public static int MostLags(SeasonalFitStudy study, int horizon)
    {
        var count = study.Series.Count;
        var width = study.VectorAutoregression ? count : 1;
        var byGram = Math.Sqrt(MaxProducts / count / width / study.Series[0].Values.Count) - 1;
        var byPath = ProcessChecks.MaxPathWork / horizon / count / count / width;
        return (int)Math.Min(Math.Min(ProcessChecks.MaxOrder, MaxVectorTerms / width), Math.Min(byGram, byPath));
    }

    private static void CheckSeries(SeasonalFitStudy study, Violations violations)
    {
        var most = study.VectorAutoregression ? MaxVectorSeries : ProcessChecks.MaxSeries;
        var (count, total) = (study.Series.Count, study.Series.Sum(series => (long)series.Values.Count));
        if (!violations.Require(count > 0 && count <= most, "series", $"has {count} series; it must have 1 to {most}.")
            || !violations.Require(total <= MaxValues, "series", $"has {total} values; the most is {MaxValues}."))
        {
            return;
        }

        var (names, length) = (new HashSet<string>(), study.Series[0].Values.Count);
        foreach (var (i, series) in study.Series.Index())
        {
            var (name, path) = (SeriesDesign.NameOf(study, i), $"series[{i}]");
            violations.Require(name.Length <= MaxNameLength, $"{path}.name", $"is over {MaxNameLength} characters.");
            violations.Require(names.Add(name), $"{path}.name", $"is \"{Violations.Excerpt(name)}\" a second time.");
            _ = violations.Measured($"{path}.values", series.Values, new Interval(-1e15, 1e15)) && violations.Require(
                series.Values.Count == length,
                $"{path}.values",
                $"has length {series.Values.Count}, but the first series has length {length}; they must be the same.");
        }
    }

    private static void CheckOrder(SeasonalFitStudy study, int horizon, Violations violations)
    {
        var most = MostLags(study, horizon);
        violations.Require(
            study.Order >= 0 && study.Order <= most,
            "order",
            $"is {study.Order}; for these series and this horizonPeriodCount it must be from 0 to {most}.");
    }

    private static DateTimeZone? CheckTrend(SeasonalFitStudy study, Violations violations)
    {
        var perDay = Measurements.WholeRatio(24, study.PeriodHours) ?? 0;
        var fastest = Math.Min(MaxHarmonics, (int)(Calendar.YearHours / study.PeriodHours / 2.1));
        var harmonics = new Interval(0, fastest)
        {
            UpperField = fastest < MaxHarmonics ? "what periodHours can resolve" : null,
        };
        violations.Number("yearlyHarmonicCount", study.YearlyHarmonicCount, harmonics);
        Choice("weeklyProfile", study.WeeklyProfile, perDay >= 1, "a day to be a whole number of periods");
        Choice("dailyProfile", study.DailyProfile, perDay >= 2, "a day to be two or more whole periods");
        Choice("horizonDistribution", study.HorizonDistribution, true, "");

        var name = study.ProfileTimeZone;
        var zone = name == "" ? DateTimeZone.Utc : DateTimeZoneProviders.Tzdb.GetZoneOrNull(name);
        violations.Require(
            zone is not null,
            "profileTimeZone",
            $"is \"{Violations.Excerpt(name)}\"; it must be an IANA name, such as Europe/Berlin.");
        violations.Require(
            name == "" || study.HistoryStart is not null, "historyStart", "is missing; profileTimeZone needs it.");
        return zone;

        void Choice(string field, Inclusion choice, bool isPossible, string need)
        {
            violations.Require(Enum.IsDefined(choice), field, $"is {choice}, which is no known choice.");
            violations.Require(
                isPossible || choice != Inclusion.Always,
                field,
                $"needs {need}, but periodHours is {study.PeriodHours}.");
        }
    }
}
