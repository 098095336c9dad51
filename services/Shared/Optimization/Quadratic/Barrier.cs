namespace EnergyMesh.Optimization;

/// <summary>
/// The inequalities of an interior-point iteration. Each finite limit b on a value w (a variable or a row) is written
/// sign·(w - b) = slack, and has a multiplier. Slacks and multipliers stay positive while their products go to zero.
/// </summary>
internal sealed class Barrier
{
    private Side[] sides = [];
    private int count;

    /// <summary>The sum of the products, which is the duality gap once the residuals vanish.</summary>
    public double Gap { get; private set; }

    public int Count => count;

    private Span<Side> Sides => sides.AsSpan(0, count);

    /// <summary>Starts afresh at the given values, well inside the positive orthant.</summary>
    public void Reset(ReadOnlySpan<Limits> limits, ReadOnlySpan<double> values, ReadOnlySpan<double> gradient)
    {
        if (sides.Length < 2 * limits.Length)
        {
            sides = new Side[2 * limits.Length];
        }

        count = 0;
        for (var i = 0; i < limits.Length; i++)
        {
            var (lower, upper) = limits[i];
            var pull = i < gradient.Length ? gradient[i] : 0;
            if (lower < upper && double.IsFinite(lower))
            {
                sides[count++] = Side.Start(i, 1, lower, values[i], pull);
            }

            if (lower < upper && double.IsFinite(upper))
            {
                sides[count++] = Side.Start(i, -1, upper, values[i], pull);
            }
        }
    }

    /// <summary>Adds each side's signed multiplier and its weight in the Newton system to those of its value.</summary>
    /// <returns>The largest residual, and Σ multiplier·sign·b, the sides' part of the dual objective.</returns>
    public (double Residual, double Support) Measure(
        ReadOnlySpan<double> values, Span<double> multipliers, Span<double> weights)
    {
        var (residual, support, gap) = (0.0, 0.0, 0.0);
        foreach (ref var side in Sides)
        {
            side.Residual = (side.Sign * (values[side.Index] - side.Limit)) - side.Slack;
            side.InverseSlack = 1 / side.Slack;
            multipliers[side.Index] += side.Sign * side.Multiplier;
            weights[side.Index] += side.Multiplier * side.InverseSlack;
            residual = double.MaxNative(residual, Math.Abs(side.Residual) * side.Scale);
            support += side.Multiplier * side.Sign * side.Limit;
            gap += side.Multiplier * side.Slack;
        }

        Gap = gap;
        return (residual, support);
    }

    /// <summary>
    /// Aims each product at <paramref name="target"/>, and adds the force that this puts on each value. The corrector
    /// also allows for the second-order error of the step before.
    /// </summary>
    public void Aim(double target, bool correct, Span<double> forces)
    {
        foreach (ref var side in Sides)
        {
            var error = correct ? side.SlackStep * side.MultiplierStep : 0;
            side.Change = target - (side.Slack * side.Multiplier) - error;
            forces[side.Index] += side.Sign * (side.Change - (side.Multiplier * side.Residual)) * side.InverseSlack;
        }
    }

    /// <summary>Derives the sides' steps from those of the values.</summary>
    /// <returns>The step length at which a slack or a multiplier would reach zero.</returns>
    public double Follow(ReadOnlySpan<double> valueSteps)
    {
        var fastestFall = 0.0;
        foreach (ref var side in Sides)
        {
            side.SlackStep = (side.Sign * valueSteps[side.Index]) + side.Residual;
            side.MultiplierStep = (side.Change - (side.Multiplier * side.SlackStep)) * side.InverseSlack;
            var fall = double.MaxNative(-side.SlackStep * side.InverseSlack, -side.MultiplierStep / side.Multiplier);
            fastestFall = double.MaxNative(fastestFall, fall);
        }

        return fastestFall > 0 ? 1 / fastestFall : double.PositiveInfinity;
    }

    public double GapAfter(double length)
    {
        var gap = 0.0;
        foreach (ref var side in Sides)
        {
            gap += (side.Slack + (length * side.SlackStep)) * (side.Multiplier + (length * side.MultiplierStep));
        }

        return gap;
    }

    public void Advance(double length)
    {
        foreach (ref var side in Sides)
        {
            side.Slack += length * side.SlackStep;
            side.Multiplier += length * side.MultiplierStep;
        }
    }

    private struct Side
    {
        public int Index;
        public double Sign;
        public double Limit;
        public double Scale;
        public double Slack;
        public double InverseSlack;
        public double Multiplier;
        public double Residual;
        public double Change;
        public double SlackStep;
        public double MultiplierStep;

        // A side that the cost presses against starts with a multiplier that balances it, and close by.
        public static Side Start(int index, double sign, double limit, double value, double pull)
        {
            var pressure = Math.Max(1, sign * pull);
            var slack = Math.Max(Math.Abs(value - limit), 1 / pressure);
            return new Side
            {
                Index = index,
                Sign = sign,
                Limit = limit,
                Scale = 1 / (1 + Math.Abs(limit)),
                Slack = slack,
                Multiplier = pressure > 1 ? pressure : 1 / slack,
            };
        }
    }
}
