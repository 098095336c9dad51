using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.Engine.Fits;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Processes;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Fits.Tests;

internal static class Seasons
{
    /// <summary>A Monday.</summary>
    public static DateTime Start { get; } = new(2001, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>The yearly wave on a day.</summary>
    public static double Wave(double day) => Math.Cos((2 * Math.PI * day / 365.2425) - 1);

    public static SeasonalFitStudy Study(double hours, params IEnumerable<IEnumerable<double>> series) => new()
    {
        PeriodHours = hours,
        HistoryStart = Start.ToTimestamp(),
        Series = { series.Select(values => new SeasonalSeries { Values = { values } }) },
    };

    /// <summary>Every fit must give a process that the planners take, and no NaN.</summary>
    public static SeasonalFitResult Fit(this SeasonalFitStudy study, Action<SeasonalFitStudy>? change = null)
    {
        change?.Invoke(study);
        var fit = SeasonalFitter.Fit(study, Simulated.Unwatched, Simulated.Cancellation);
        var violations = new Violations();
        violations.Process("process", fit.Process);
        Assert.Null(Record.Exception(violations.ThrowIfAny));
        Assert.DoesNotContain("NaN", $"{fit.Series}{fit.Annual}");
        Assert.InRange(fit.SpectralRadius, 0, 1 - 1e-9);
        return fit;
    }
}
