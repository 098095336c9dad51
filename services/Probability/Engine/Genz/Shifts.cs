namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>Each random shift of the lattice gives an independent, unbiased estimate.</summary>
internal static class Shifts
{
    /// <summary>All N points miss a sliver behind a cliff that holds 5/N of the weight once in e^5 samples.</summary>
    private const double CliffPoints = 5;

    /// <summary>
    /// Student's t for a 99.8% interval, with 1, 2, 3... degrees of freedom. The shifts' estimates are skewed, and
    /// stopping at the first small bound favours bounds that are small by chance. That leaves 99%.
    /// </summary>
    private static readonly double[] StudentQuantiles =
        [318.3, 22.33, 10.21, 7.173, 5.893, 5.208, 4.785, 4.501, 4.297, 4.144, 4.025, 3.930, 3.852, 3.787, 3.733];

    /// <summary>The mean of the shifts' estimates, and Student's interval from their spread.</summary>
    public static Estimate Combine(
        ShiftTally[] shifts, int dimension, bool isSingle, double leastProbability, bool hasCliff)
    {
        var tallies = Array.ConvertAll(shifts, Tally.From);
        var total = new Tally(shifts[0].Upper.Length);
        Array.ForEach(tallies, total.Add);
        var sampleCount = shifts.Length * shifts[0].SampleCount;
        var logProbability = Math.Log(total.Sum / sampleCount) + (total.Exponent * Math.Log(2));
        var sliver = hasCliff ? Math.Min(CliffPoints / sampleCount, 1 - leastProbability) : 0;
        var unseen = Math.Max(Unseen(Math.Exp(logProbability), sampleCount, leastProbability), sliver);
        var error = total.Sum == 0 || shifts.Length == 1
            ? 1
            : Math.Max(SamplingError(tallies, total), unseen)
                + Precision.RelativeRounding(isSingle, dimension, logProbability);
        return new Estimate(logProbability, error, total.Upper.Length > 0 ? LogGradient(total) : null)
        {
            Converged = total.Sum > 0,
            SampleCount = sampleCount,
            Rounds = [new Round(sampleCount, logProbability, error)],
            Tallies = shifts,
        };
    }

    private static double SamplingError(Tally[] tallies, Tally total)
    {
        var squares = 0.0;
        foreach (var tally in tallies)
        {
            var deviation = (tally.Sum * tally.FactorTo(total.Exponent) * tallies.Length / total.Sum) - 1;
            squares += deviation * deviation;
        }

        return StudentQuantiles[tallies.Length - 2] * Math.Sqrt(squares / (tallies.Length - 1) / tallies.Length);
    }

    /// <summary>
    /// Near 1, the integrand falls only in corners that all shifts may have missed, and then they agree on too high a
    /// value. Until the sample has lost the weight of many points, the bound allows for the weight of a few more.
    /// </summary>
    private static double Unseen(double probability, int sampleCount, double leastProbability) =>
        (1 - probability) * sampleCount < 100 ? Math.Min(2.0 / sampleCount, probability - leastProbability) : 0;

    private static LimitGradient LogGradient(Tally total)
    {
        var gradient = new LimitGradient(total.Upper.Length);
        for (var i = 0; i < total.Upper.Length && total.Sum > 0; i++)
        {
            gradient.Lower[i] = total.Lower[i] / total.Sum;
            gradient.Upper[i] = total.Upper[i] / total.Sum;
        }

        return gradient;
    }
}
