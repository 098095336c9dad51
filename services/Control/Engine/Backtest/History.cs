using EnergyMesh.Contracts;
using EnergyMesh.Control.Engine.Sessions;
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
    private readonly FirmingContract withoutLists = WithoutLists(study.Contract);
    private readonly List<string> absurdities = [];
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
            var example = absurdities.Count > 0 ? $" For one, {absurdities[0]}." : "";
            throw new InvalidInputException("measuredKw", $"has no day on which all lists are usable.{example}");
        }

        if (total - days.Count - absurdities.Count is > 0 and var incomplete)
        {
            warnings.Add($"Of the {total} days, {incomplete} have missing values and were left out.");
        }

        if (absurdities.Count > 0)
        {
            warnings.Add($"Of the {total} days, {absurdities.Count} have a value that this plant cannot generate, and "
                + $"were left out. For one, {absurdities[0]}.");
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

    private static FirmingContract WithoutLists(FirmingContract contract)
    {
        var bare = contract.Clone();
        Array.ForEach(Lists(bare), list => list.Values.Clear());
        return bare;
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
        var contract = withoutLists.Clone();
        foreach (var ((_, part), (_, whole)) in Lists(contract).Zip(Lists(study.Contract)))
        {
            // A list for one day has no gaps to excuse: a NaN in it is refused.
            part.Add(whole.Count > perDay ? Slice(whole) : whole);
        }

        var day = new HistoricDay(date, contract, forecast, intraday, measured);
        return hasGap || IsAbsurd(Check(day)) ? null : Tidy(day);

        Quantile SliceQuantile(Quantile whole) => new() { Level = whole.Level, ValuesKw = { Slice(whole.ValuesKw) } };

        double[] Slice(RepeatedField<double> values)
        {
            double[] part = [.. values.Skip(index * perDay).Take(perDay)];
            hasGap |= Array.Exists(part, double.IsNaN);
            return part;
        }
    }

    private HistoricDay Check(HistoricDay day)
    {
        var violations = new Violations();
        violations.Contract(day.Contract, study.Plant);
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

    // Loggers write numbers such as -9999 or 65535 for a fault, and those must not pass for an outage or full power.
    private bool IsAbsurd(HistoricDay day)
    {
        var t = Array.FindIndex(day.MeasuredKw, kw => Reading.Believe(kw, study.Plant.CapacityKw) is null);
        if (t >= 0)
        {
            absurdities.Add($"measuredKw on {day.Name} is {day.MeasuredKw[t]} in period {t + 1}");
        }

        return t >= 0;
    }

    private HistoricDay Tidy(HistoricDay day)
    {
        var (capacity, changes) = (study.Plant.CapacityKw, new List<string>());
        CarriedStates.Snap(study.Plant, day.Contract);
        var forecast = day.Forecast.Tidy(capacity, changes);
        var intraday = day.IntradayKw.Length > 0 ? Within(day.IntradayKw) : [.. forecast.Point() ?? []];
        var measured = Within(day.MeasuredKw);
        tidiedCount += changes.Count > 0 || !measured.SequenceEqual(day.MeasuredKw) ? 1 : 0;
        return day with { Forecast = forecast, IntradayKw = intraday, MeasuredKw = measured };

        double[] Within(double[] values) => [.. values.Select(kw => Math.Clamp(kw, 0, capacity))];
    }
}
