using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Firming;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Control.Engine.Backtest;

/// <summary>A day of the history that has all its values, between zero and capacity.</summary>
internal sealed record HistoricDay(
    DateOnly Date, FirmingContract Contract, GenerationForecast Forecast, double[] IntradayKw, double[] MeasuredKw)
{
    public string Name => Date.ToString(History.DateFormat);
}

/// <summary>Cuts the lists of a backtest into days.</summary>
internal sealed class History(FirmingBacktestStudy study)
{
    public const string DateFormat = "yyyy-MM-dd";

    private readonly int perDay = (int)Math.Round(24 / study.PeriodHours);
    private int tidiedCount;

    public static (string Name, RepeatedField<double> Values)[] Lists(FirmingContract contract) =>
    [
        ("pricePerKwh", contract.PricePerKwh),
        ("rampLimitKw", contract.RampLimitKw),
        ("minEngagementKw", contract.MinEngagementKw),
        ("maxEngagementKw", contract.MaxEngagementKw),
        ("maxExportKw", contract.MaxExportKw),
    ];

    /// <summary>The complete days, in order.</summary>
    /// <exception cref="InvalidInputException">One has a bad number, or there is none.</exception>
    public List<HistoricDay> Days(ICollection<string> warnings)
    {
        var total = study.MeasuredKw.Count / perDay;
        var days = Enumerable.Range(0, total).Select(Cut).OfType<HistoricDay>().ToList();
        if (days.Count == 0)
        {
            throw new InvalidInputException("measuredKw", "has no day on which it and all other lists are complete.");
        }

        if (days.Count < total)
        {
            warnings.Add($"Of the {total} days, {total - days.Count} have missing values and were left out.");
        }

        if (tidiedCount > 0)
        {
            warnings.Add($"On {tidiedCount} of the days, crossing quantiles were sorted, or values outside 0 to "
                + $"{study.Plant.CapacityKw} kW were cut.");
        }

        return days;
    }

    /// <summary>The days that the study asks to score.</summary>
    /// <exception cref="InvalidInputException">One of them is not a complete day of the history.</exception>
    public List<HistoricDay> Scored(List<HistoricDay> days)
    {
        var (known, asked) = (days.Select(day => day.Name).ToHashSet(), study.ScoredDays.ToHashSet());
        var violations = new Violations();
        foreach (var (i, date) in study.ScoredDays.Index())
        {
            violations.Require(known.Contains(date), $"scoredDays[{i}]", $"is {date}, which has no complete values.");
        }

        violations.ThrowIfAny();
        return asked.Count == 0 ? days : [.. days.Where(day => asked.Contains(day.Name))];
    }

    private HistoricDay? Cut(int index)
    {
        var hasGap = false;
        var date = DateOnly.ParseExact(study.FirstDay, DateFormat).AddDays(index);
        var (measured, intraday) = (Slice(study.MeasuredKw), Slice(study.IntradayKw));
        var given = study.Forecast ?? new GenerationForecast();
        var forecast = new GenerationForecast
        {
            PointKw = { Slice(given.PointKw) },
            Quantiles = { given.Quantiles.Select(SliceQuantile) },
        };
        var contract = study.Contract.Clone();
        foreach (var (_, values) in Lists(contract))
        {
            var part = Slice(values);
            values.Clear();
            values.Add(part);
        }

        return hasGap ? null : Tidy(Check(new HistoricDay(date, contract, forecast, intraday, measured)));

        Quantile SliceQuantile(Quantile whole) => new() { Level = whole.Level, ValuesKw = { Slice(whole.ValuesKw) } };

        double[] Slice(RepeatedField<double> values)
        {
            double[] part = [.. values.Skip(values.Count > perDay ? index * perDay : 0).Take(perDay)];
            hasGap |= Array.Exists(part, double.IsNaN);
            return part;
        }
    }

    private HistoricDay Check(HistoricDay day)
    {
        var violations = new Violations();
        violations.Contract(day.Contract);
        violations.EngagementLimits(study.Plant, day.Contract);
        violations.Forecast("forecast", day.Forecast, "measuredKw", perDay);
        violations.Numbers("measuredKw", day.MeasuredKw, Forecasts.Generation);
        violations.Numbers("intradayKw", day.IntradayKw, Forecasts.Generation);
        try
        {
            violations.ThrowIfAny();
            return day;
        }
        catch (InvalidInputException refusal)
        {
            throw new InvalidInputException([.. refusal.Violations.Select(fault => fault.Field.EndsWith(']')
                ? fault with { Description = $"on {day.Name} {fault.Description}" }
                : fault)]);
        }
    }

    private HistoricDay Tidy(HistoricDay day)
    {
        var (capacity, changes) = (study.Plant.CapacityKw, new List<string>());
        var forecast = day.Forecast.Tidy(capacity, changes);
        var intraday = day.IntradayKw.Length > 0 ? Within(day.IntradayKw) : [.. forecast.Point() ?? []];
        var measured = Within(day.MeasuredKw);
        tidiedCount += changes.Count > 0 || !measured.SequenceEqual(day.MeasuredKw) ? 1 : 0;
        return day with { Forecast = forecast, IntradayKw = intraday, MeasuredKw = measured };

        double[] Within(double[] values) => [.. values.Select(kw => Math.Clamp(kw, 0, capacity))];
    }
}
