using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;
using MathNet.Numerics.Distributions;
using static EnergyMesh.Planning.Engine.Shares;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>Words the report.</summary>
internal sealed class PortfolioVerdict(PortfolioStudy study, PortfolioResult result)
{
    private const double Significance = 0.01;

    private readonly Report report = result.Report;

    private bool IsDaily => study.Coverage == Coverage.Daily;

    private string Method => IsDaily
        ? "Newton's method on the Lagrangian, with the chance of a first shortfall from conditioned years"
        : "Newton's method on the Lagrangian of the second-order cone";

    private string Duty => $"{(study.DemandShare == 1 ? "demand" : $"{Percent(study.DemandShare)} of demand")} "
        + (IsDaily ? "on every day" : "over the year");

    public void PromiseFails()
    {
        (report.Method, report.Termination) = (Method, Termination.Infeasible);
        report.Infeasibility = new Infeasibility
        {
            Field = "shortfallRisk",
            Required = study.ShortfallRisk,
            Reachable = 1 - result.MaxReliability,
        };
        var highest = result.MaxReliability < 1e-4 ? "below 0.01%" : Percent(RoundedDown(result.MaxReliability, 6));
        var why = IsDaily ? " A year's calmest and darkest day yields far less than its mean." : "";
        var advice = result switch
        {
            { MaxDemandShare: > 0 } =>
                $" At this risk the sites can cover {Percent(RoundedDown(result.MaxDemandShare, 3))} of demand; "
                    + $"set demandShare to {RoundedDown(result.MaxDemandShare, 3)} or less, or build more.",
            { HasMaxDemandShare: true } =>
                " At this risk the Gaussian model lets production fall to 0, so no share of demand can be promised. "
                    + "Add sites that differ more, or accept more risk.",
            _ => "",
        };
        report.Detail = $"{(IsDaily ? "No mix was found that covers" : "No mix covers")} {Duty} with probability "
            + $"{Percent(1 - study.ShortfallRisk)}. The highest found is {highest}.{why}{advice}";
    }

    public void Solved(Mix mix)
    {
        report.Method = Method;
        (report.Termination, var quality) = mix switch
        {
            { HasConverged: false } => (Termination.LimitReached, "The search ended before it settled."),
            { IsBinding: false } => (Termination.Optimal, "No mix is steadier, with or without the promise."),
            _ when IsDaily => (Termination.LocallyOptimal, "It is a local optimum on a sample; no bound proves it."),
            _ => (Termination.Optimal, "No steadier mix keeps the promise."),
        };
        report.Detail = $"The mix covers {Duty} but for a risk of {100 * mix.Risk.Value:G3}%. {quality}";
        if (result.History is { } history)
        {
            Warn(history, mix.Risk.Value);
        }
    }

    private static double RoundedDown(double value, int digits)
    {
        var size = Math.Pow(10, digits - 1 - Math.Floor(Math.Log10(value)));
        return Math.Floor(value * size) / size;
    }

    private void Warn(PortfolioHindsight history, double risk)
    {
        if (history.ShortYearCount > 0
            && 1 - Binomial.CDF(risk, history.YearCount, history.ShortYearCount - 1) < Significance)
        {
            report.Warnings.Add($"The history falls short in {history.ShortYearCount} of {history.YearCount} years, "
                + "which is more than this risk explains. Do not rely on the promise.");
        }

        if (history.Shape is { NormalityPValue: < Significance } shape)
        {
            report.Warnings.Add("The measured margin is not Gaussian. Its low values are "
                + (shape.MeasuredQuantiles[0] > shape.NormalQuantiles[0]
                    ? "milder than the model's, so the risk is likely to be overstated."
                    : "deeper than the model's, so the risk is likely to be understated."));
        }
    }
}
