using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using static EnergyMesh.Studies.FitWords;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal sealed class PowerCurveFitKind() : StudyKind(Study.KindOneofCase.PowerCurveFit, "Power curve fit")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var fit = result.PowerCurveFit;
        var (rated, speed) = ($"{Significant(fit.RatedPowerMw)} MW", $"{Fixed(fit.RatedSpeedMPerS, 1)} m/s");
        var (headline, source) = (study.PowerCurveFit.HasRatedPowerMw, fit.ReachedRatedPower) switch
        {
            (false, false) => (
                $"Power grows with the cube of the speed to at least {rated} at {speed}. The wind was never strong "
                    + "enough to show where it levels off.",
                "a lower limit"),
            (var isGiven, _) => (
                $"Power grows with the cube of the speed, and levels off at {rated} from {speed}.",
                isGiven ? "as given" : $"from {speed}"),
        };
        var lost = fit.HasLostEnergyMwh ? $", which cost {Amount(fit.LostEnergyMwh)} MWh" : "";
        Figure[] figures =
        [
            new("Coefficient", Significant(fit.CubicCoefficient), "MW per (m/s)³"),
            new("Rated power", rated, source),
            new(
                "Typical error",
                $"{Significant(fit.RootMeanSquareErrorMw)} MW",
                $"root mean square over {Count(fit.PairCount, "pair")}"),
            new("Left out", Count(fit.LeftOutPairs.Count, "pair"), $"outages, curtailment and storms{lost}"),
        ];
        return new Summary(headline, figures, [Bins(fit.Bins)], fit.Report);
    }

    private static Table Bins(IList<PowerCurveBin> bins) => new("curve", "Power by speed",
    [
        Column.Numbers("speed_m_per_s", "Speed (m/s)", bins.Select(bin => bin.SpeedMPerS), speed => Fixed(speed, 1)),
        Column.Numbers("pair_count", "Pairs", bins.Select(bin => (double)bin.PairCount), count => Fixed(count, 0)),
        Column.Numbers("measured_mw", "Measured (MW)", bins.Select(bin => bin.MeasuredMw), Significant),
        Column.Numbers("fitted_mw", "Curve (MW)", bins.Select(bin => bin.FittedMw), Significant),
    ]);
}
