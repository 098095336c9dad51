using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using Google.Protobuf.Collections;
using Timestamp = Google.Protobuf.WellKnownTypes.Timestamp;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>A valid study with its defaults, the description of its model so far, and its days.</summary>
internal sealed record TrainingSetup(ForecastTrainingStudy Study, ForecastModel Model, History History)
{
    private const int FewestDays = 20;
    private const int MaxPeriodsPerDay = 288;
    private const int MaxLevels = 99;
    private const int LongestName = 200;

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static TrainingSetup Of(ForecastTrainingStudy given, Report report)
    {
        var study = WithDefaults(given, report);
        var model = new ForecastModel
        {
            Name = study.ModelName,
            PeriodHours = 24.0 / Check(study),
            CapacityKw = study.CapacityKw,
            Levels = { study.Levels },
            WeatherNames = { study.Weather.Select(series => series.Name) },
            Intraday = study.Intraday,
        };
        var history = new History(model, study.HistoryStart.ToDateTimeOffset(), study.MeasuredKw, study.Weather);
        var usable = Array.FindAll(history.Days, day => day.IsUsable);
        CheckDays(study, usable);
        model.HistoryStart = Timestamp.FromDateTimeOffset(usable[0].Start);
        model.HistoryEnd = Timestamp.FromDateTimeOffset(usable[^1].Start.AddDays(1));
        model.DayCount = usable.Length;
        Warn(study, history, report.Warnings);
        return new TrainingSetup(study, model, history);
    }

    private static ForecastTrainingStudy WithDefaults(ForecastTrainingStudy given, Report report)
    {
        var study = given.Clone();
        if (study.Levels.Count == 0)
        {
            study.Levels.Add(Enumerable.Range(1, 9).Select(tenths => tenths / 10.0));
            report.Default("levels", $"[{string.Join(", ", study.Levels)}]");
        }

        if (study.FoldLayout == FoldLayout.Unspecified)
        {
            report.Default("foldLayout", "FOLD_LAYOUT_RANDOM_DAYS");
        }

        var lastPeriod = (int)Math.Round(24 / study.PeriodHours) - 1;
        study.FoldCount = study.HasFoldCount ? study.FoldCount : report.Default("foldCount", 5);
        study.FirstScoredPeriod =
            study.HasFirstScoredPeriod ? study.FirstScoredPeriod : report.Default("firstScoredPeriod", 0);
        study.LastScoredPeriod =
            study.HasLastScoredPeriod ? study.LastScoredPeriod : report.Default("lastScoredPeriod", lastPeriod);
        study.MemberCount = study.HasMemberCount ? study.MemberCount : report.Default("memberCount", 3);
        study.MaxEpochs = study.HasMaxEpochs ? study.MaxEpochs : report.Default("maxEpochs", 200);
        study.Seed = study.HasSeed ? study.Seed : report.Default("seed", 1u);
        return study;
    }

    /// <summary>Returns the periods in a day.</summary>
    private static int Check(ForecastTrainingStudy study)
    {
        var violations = new Violations();
        var periodCount = Math.Round(24 / study.PeriodHours);
        if (violations.Require(
            periodCount is >= 1 and <= MaxPeriodsPerDay && Math.Abs((periodCount * study.PeriodHours) - 24) < 0.02,
            "periodHours",
            $"is {study.PeriodHours}; a whole number of periods, at most {MaxPeriodsPerDay}, must make 24 hours."))
        {
            violations.Lists(study.MeasuredKw, study.Weather, (int)periodCount, study.Levels.Count);
            var (first, last) = (study.FirstScoredPeriod, study.LastScoredPeriod);
            var day = new Interval(0, periodCount - 1) { UpperField = "a day's last period at this periodHours" };
            var fromFirst = day with { Lower = first, LowerField = "firstScoredPeriod" };
            _ = violations.Number("firstScoredPeriod", first, day)
                && violations.Number("lastScoredPeriod", last, fromFirst);
            violations.Require(!study.Intraday || periodCount > 1, "intraday", "needs more than one period a day.");
        }

        violations.Start(study.HistoryStart);
        violations.Number("capacityKw", study.CapacityKw, new Interval(1e-3, 1e9));
        violations.Require(Enum.IsDefined(study.Method), "method", $"is {study.Method}, which is not a method.");
        violations.Require(
            Enum.IsDefined(study.FoldLayout), "foldLayout", $"is {study.FoldLayout}, which is not a layout.");
        violations.Number("foldCount", study.FoldCount, new Interval(2, 10));
        violations.Number("memberCount", study.MemberCount, new Interval(1, Coach.MostMembers));
        violations.Number("maxEpochs", study.MaxEpochs, new Interval(1, 1000));
        violations.Require(
            study.ModelName.EnumerateRunes().Count() <= LongestName,
            "modelName",
            $"has over {LongestName} characters.");
        CheckLevels(violations, study.Levels);
        violations.ThrowIfAny();
        return (int)periodCount;
    }

    private static void CheckLevels(Violations violations, RepeatedField<double> levels) =>
        _ = violations.Require(
                levels.Count is >= 3 and <= MaxLevels, "levels", $"has {levels.Count}; it must have 3 to {MaxLevels}.")
            && violations.Numbers("levels", levels, Interval.Between(0, 1))
            && violations.Require(
                levels.Zip(levels.Skip(1)).All(pair => pair.Second - pair.First > 1e-6), "levels", "must rise.")
            && violations.Require(levels.Contains(0.5), "levels", "must include 0.5, which is the point forecast.");

    private static void CheckDays(ForecastTrainingStudy study, Day[] usable)
    {
        if (usable.Count(day => day.Generates) is < FewestDays and var count)
        {
            throw new InvalidInputException(
                "measuredKw",
                $"has generation on {count} of the days that have weather; training needs at least {FewestDays}.");
        }

        if (usable.All(day => day.Measured[study.FirstScoredPeriod..(study.LastScoredPeriod + 1)].All(float.IsNaN)))
        {
            throw new InvalidInputException(
                "measuredKw", "has no value from firstScoredPeriod to lastScoredPeriod on any day.");
        }
    }

    private static void Warn(ForecastTrainingStudy study, History history, RepeatedField<string> warnings)
    {
        var past = Array.FindAll(history.Days, day => day.Start <= history.Latest!.Start);
        if (past.Count(day => !day.IsUsable) is > 0 and var unusable)
        {
            warnings.Add($"Of the {past.Length} days, {unusable} lack weather or measurements and were left out.");
        }

        if (past.Count(day => day.IsUsable && !day.Generates) is > 0 and var outages)
        {
            warnings.Add(
                $"The plant generated nothing on {outages} of the days. They count as outages, which are "
                    + "scored but not learnt from.");
        }

        ListChecks.WarnOfExcess(study.MeasuredKw, study.CapacityKw, warnings);
    }
}
