using EnergyMesh.Probability.Engine.Input;

namespace EnergyMesh.Probability.Engine.Routing;

/// <summary>Components that are independent of all others, with perfectly correlated ones made into one.</summary>
internal sealed class IndependentBlock
{
    private readonly List<Merged> variables;

    private IndependentBlock(StandardProblem whole, List<Merged> variables)
    {
        this.variables = variables;
        Components = [.. variables.Select(variable => variable.Component)];
        var correlation = Components.Length < whole.Dimension ? whole.Correlation.Among(Components) : whole.Correlation;
        Problem = whole with { Correlation = correlation, Rectangle = [.. variables.Select(one => one.Limits)] };
    }

    public StandardProblem Problem { get; }

    /// <summary>The first component of the whole problem that each variable stands for.</summary>
    public int[] Components { get; }

    /// <summary>Components without limits are in no block, and so tie no two blocks together.</summary>
    public static List<IndependentBlock> Of(StandardProblem problem)
    {
        var waiting = Enumerable.Range(0, problem.Dimension).Where(i => problem.Rectangle[i].IsBounded).ToList();
        var row = new double[problem.Dimension];
        var blocks = new List<IndependentBlock>();
        while (waiting.Count > 0)
        {
            // Uncorrelated components of a t still share its scale, so they stay together.
            var members = problem.IsGaussian ? waiting[..1] : waiting[..];
            waiting.RemoveRange(0, members.Count);
            for (var next = 0; next < members.Count && waiting.Count > 0; next++)
            {
                problem.Correlation.CopyRow(members[next], row);
                members.AddRange(waiting.Where(component => row[component] != 0));
                waiting.RemoveAll(component => row[component] != 0);
            }

            members.Sort();
            blocks.Add(new IndependentBlock(problem, MergeCopies(problem, members, row)));
        }

        return blocks;
    }

    /// <summary>Gives each derivative of the block to the component whose limit binds.</summary>
    public void Scatter(LimitGradient ofBlock, LimitGradient ofWhole)
    {
        for (var i = 0; i < variables.Count; i++)
        {
            var (lower, upper) = (variables[i].LowerSource, variables[i].UpperSource);
            (lower.Sign > 0 ? ofWhole.Lower : ofWhole.Upper)[lower.Component] += lower.Sign * ofBlock.Lower[i];
            (upper.Sign > 0 ? ofWhole.Upper : ofWhole.Lower)[upper.Component] += upper.Sign * ofBlock.Upper[i];
        }
    }

    private static List<Merged> MergeCopies(StandardProblem problem, List<int> members, double[] row)
    {
        var variables = new List<Merged>();
        foreach (var component in members)
        {
            problem.Correlation.CopyRow(component, row);
            var original = variables.Find(variable =>
                1 - (row[variable.Component] * row[variable.Component]) < CovarianceMatrix.LeastVariance);
            if (original is null)
            {
                variables.Add(new Merged(component, problem.Rectangle[component]));
            }
            else
            {
                original.Tighten(component, Math.Sign(row[original.Component]), problem.Rectangle[component]);
            }
        }

        return variables;
    }

    private sealed class Merged(int component, Interval limits)
    {
        public int Component { get; } = component;

        public Interval Limits { get; private set; } = limits;

        public (int Component, int Sign) LowerSource { get; private set; } = (component, 1);

        public (int Component, int Sign) UpperSource { get; private set; } = (component, 1);

        public void Tighten(int copy, int sign, Interval ofCopy)
        {
            var other = ofCopy.Times(sign);
            LowerSource = other.Lower > Limits.Lower ? (copy, sign) : LowerSource;
            UpperSource = other.Upper < Limits.Upper ? (copy, sign) : UpperSource;
            Limits = Limits.Intersect(other);
        }
    }
}
