using EnergyMesh.Common.V1;

namespace EnergyMesh.Studies;

/// <summary>Figures as people read them, the same in every front end.</summary>
public static class Words
{
    /// <summary>A share to a tenth of a percent, with more digits where rounding would claim certainty.</summary>
    public static string Percent(double share)
    {
        var margin = 100 * Math.Min(share, 1 - share);
        var decimals = margin is > 0 and < 1 ? Math.Min(1 - (int)Math.Floor(Math.Log10(margin)), 6) : 1;
        var rounded = Math.Round(100 * share, decimals);
        return (rounded, share) switch
        {
            (0, > 0) => "under 0.000001%",
            (100, < 1) => "over 99.999999%",
            _ => $"{rounded:0.######}%",
        };
    }

    /// <summary>Money, energy or volume: whole units from 100 up, and three digits below.</summary>
    public static string Amount(double value) => Fixed(value, Math.Abs(value) switch
    {
        >= 100 or < 0.005 => 0,
        >= 10 => 1,
        _ => 2,
    });

    /// <summary>A number with thousands separators. Solver noise just below zero shows no minus sign.</summary>
    public static string Fixed(double value, int decimals) =>
        (Math.Round(value, decimals) is var rounded and not 0 ? rounded : 0).ToString($"N{decimals}");

    /// <summary>A count with its noun, such as "1 day" or "1,100 days".</summary>
    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    public static string Outcome(Termination termination) => termination switch
    {
        Termination.Optimal => "Optimal",
        Termination.LocallyOptimal => "Locally optimal",
        Termination.Converged => "Converged",
        Termination.LimitReached => "Limit reached",
        Termination.Infeasible => "Infeasible",
        _ => "Unknown",
    };
}
