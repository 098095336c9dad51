using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>A promise's probability at one point, and its <see cref="Probit"/> between the ends of its error.</summary>
/// <param name="Reliability">The probability.</param>
/// <param name="Low">The probit is at least this.</param>
/// <param name="Value">The estimate of the probit.</param>
/// <param name="High">The probit is at most this.</param>
/// <param name="Slopes">Its derivatives, if they were asked for.</param>
internal sealed record Reading(Reliability Reliability, double Low, double Value, double High, double[] Slopes)
{
    /// <param name="result">The probability of some of the rows.</param>
    /// <param name="logSlopes">The derivatives of its logarithm.</param>
    /// <param name="neglected">The most that the other rows can take from it.</param>
    public static Reading Of(RectangleProbabilityResult result, IEnumerable<double> logSlopes, double neglected = 0)
    {
        var log = result.LogProbability;
        if (double.IsNegativeInfinity(log))
        {
            return new Reading(new Reliability(0, result.ErrorBound), log, log, log, [.. logSlopes.Select(_ => 0.0)]);
        }

        var lost = result.RelativeErrorBound + (neglected > 0 ? neglected / result.Probability : 0);
        var (probit, most) = (Probit.OfLog(log), log + Math.Log(1 + result.RelativeErrorBound));
        var perLog = Probit.PerLog(probit);
        return new Reading(
            new Reliability(Math.Max(0, result.Probability - (neglected / 2)), result.ErrorBound + (neglected / 2)),
            Probit.OfLog(log + Math.Log(Math.Max(0, 1 - lost))),
            probit,
            most < -1e-12 ? Probit.OfLog(most) : double.PositiveInfinity,
            [.. logSlopes.Select(slope => slope * perLog)]);
    }
}
