namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>Each random shift of the lattice gives an independent, unbiased estimate.</summary>
internal static class Shifts
{
    /// <summary>
    /// Student's t for a 99.5% interval, with 1, 2, 3... degrees of freedom. Stopping at the first small bound
    /// favours bounds that are small by chance, and the spare half percent pays for that.
    /// </summary>
    private static readonly double[] StudentQuantiles =
        [127.3, 14.09, 7.453, 5.598, 4.773, 4.317, 4.029, 3.833, 3.690, 3.581, 3.497, 3.428, 3.372, 3.326, 3.286];

    /// <summary>The mean of the shifts' estimates, and Student's interval from their spread.</summary>
    public static Estimate Combine(ShiftTally[] shifts, int dimension, bool isSingle)
    {
        var tallies = Array.ConvertAll(shifts, Tally.From);
        var total = new Tally(shifts[0].Upper.Length);
        Array.ForEach(tallies, total.Add);
        var sampleCount = shifts.Length * shifts[0].SampleCount;
        var logProbability = Math.Log(total.Sum / sampleCount) + (total.Exponent * Math.Log(2));
        var error = total.Sum == 0 || shifts.Length == 1
            ? 1
            : SamplingError(tallies, total) + Precision.RelativeRounding(isSingle, dimension, logProbability);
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
