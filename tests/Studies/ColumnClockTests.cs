using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Studies.Tests;

/// <summary>
/// What columns and a study's period, start and zone do to each other. A single quote is a double one.
/// </summary>
public sealed class ColumnClockTests : IDisposable
{
    private const double Gap = double.NaN;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public ColumnClockTests()
    {
        Write("prices.csv", "t (CET),p [ct/kWh]|2024-03-31 00:00,1|2024-03-31 01:00,2|2024-03-31 03:00,3");
        Write("meter.csv", "t,e [kWh],v|2024-03-31T00:00Z,100,1|2024-03-31T00:30Z,300,3|2024-03-31T01:00Z,,5|"
            + "2024-03-31T01:30Z,500,7");
    }

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task A_plan_takes_its_period_start_and_zone_from_its_first_column()
    {
        var study = await ReadAsync("""
            'hydroWind': {
              'pricePerMwh': {'file': 'prices.csv', 'column': 'p', 'from': '2024-03-31 01:00'},
              'demandMw': {'file': 'meter.csv', 'column': 'e', 'from': '2024-03-31 01:00', 'fill': 'linear'}}
            """);

        Assert.Equal((1, "Europe/Berlin"), (study.HydroWind.PeriodHours, study.TimeZone));
        Assert.Equal(new DateTime(2024, 3, 31), study.Start.ToDateTime());
        Assert.Equal([20, 30], study.HydroWind.PricePerMwh);
        Assert.Equal([0.4, 0.9], study.HydroWind.DemandMw);
    }

    [Fact]
    public async Task A_start_within_the_file_is_where_a_plans_columns_begin()
    {
        var study = await ReadAsync("""
            'start': '2024-03-31T01:00:00Z',
            'hydroWind': {'periodHours': 0.5, 'pricePerMwh': {'file': 'prices.csv', 'column': 'p'}}
            """);

        Assert.Equal([30, 30], study.HydroWind.PricePerMwh);
    }

    [Fact]
    public async Task The_columns_of_a_history_are_lined_up_by_time()
    {
        var study = await ReadAsync("""
            'seasonalFit': {'series': [
              {'values': {'file': 'meter.csv', 'column': 'v'}}, {'values': {'file': 'prices.csv', 'column': 'p'}}]}
            """);

        var fit = study.SeasonalFit;
        Assert.Equal((0.5, new DateTime(2024, 3, 30, 23, 0, 0)), (fit.PeriodHours, fit.HistoryStart.ToDateTime()));
        Assert.Equal([Gap, Gap, 1, 3, 5, 7], fit.Series[0].Values);
        Assert.Equal([1, 1, 2, 2, 3, 3], fit.Series[1].Values);
        Assert.Null(study.Start);
    }

    [Fact]
    public async Task A_seasonal_fits_profiles_follow_the_clock_of_its_file()
    {
        var study = await ReadAsync("'seasonalFit': {'series': [{'values': {'file': 'prices.csv', 'column': 'p'}}]}");

        Assert.Equal("Europe/Berlin", study.SeasonalFit.ProfileTimeZone);
    }

    [Fact]
    public async Task A_trainings_days_begin_at_midnight_wherever_its_file_does()
    {
        var study = await ReadAsync("""
            'timeZone': 'Europe/Berlin', 'forecastTraining': {'measuredKw': {'file': 'meter.csv', 'column': 'v'}}
            """);

        Assert.Equal(new DateTime(2024, 3, 30, 23, 0, 0), study.ForecastTraining.HistoryStart.ToDateTime());
        Assert.Equal([Gap, Gap, 1, 3, 5, 7], study.ForecastTraining.MeasuredKw);
    }

    [Fact]
    public async Task A_history_within_a_plan_has_its_own_dates_and_the_plans_period()
    {
        var study = await ReadAsync("""
            'hydroWind': {
              'windHistory': {'speedMPerS': {'file': 'meter.csv', 'column': 'v'}},
              'pricePerMwh': {'file': 'prices.csv', 'column': 'p'}, 'demandMw': 4}
            """);

        var history = study.HydroWind.WindHistory;
        Assert.Equal([2, 6], history.SpeedMPerS);
        Assert.Equal([4, 4, 4], study.HydroWind.DemandMw);
        Assert.Equal((false, 3600), (history.HasPeriodHours, history.HistoryStart.Seconds - study.Start.Seconds));
    }

    [Theory]
    [InlineData("'fill': 'spline'", "fill is \"spline\"; it must be one of linear, previous, zero.")]
    [InlineData("'timezone': 'UTC'", "timezone is not a known field. Did you mean timeZone?")]
    [InlineData("'timeZone': 'Mars'", "timeZone is \"Mars\"; it must be an IANA name")]
    [InlineData("'dayFirst': 1", "dayFirst is 1; it must be true or false.")]
    [InlineData("'missingMarks': [{}]", "missingMarks is a list")]
    public async Task A_bad_option_is_refused_by_its_path(string option, string message)
    {
        var refusal = await Assert.ThrowsAsync<InvalidInputException>(
            () => ReadAsync($"'hydroWind': {{'demandMw': {{'file': 'meter.csv', 'column': 'v', {option}}}}}"));

        Assert.StartsWith($"hydroWind.demandMw.{message}", refusal.Message);
    }

    private Task<Study> ReadAsync(string fields) => StudyFile.ReadAsync(
        Write("study.json", $"{{{fields.Replace('\'', '"')}}}"), TestContext.Current.CancellationToken);

    private string Write(string name, string text)
    {
        var path = Path.Combine(folder.FullName, name);
        File.WriteAllText(path, text.Replace('|', '\n'));
        return path;
    }
}
