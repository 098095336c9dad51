using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>The likeliest branches of a tree, laid out so that none cross.</summary>
internal sealed class TreeDrawing
{
    private const int MostTips = 64;

    // A parent comes before its children.
    private readonly List<DrawnBranch> branches = [];

    public TreeDrawing(TreeLayout tree)
    {
        var waiting = new PriorityQueue<(DrawnBranch Branch, int Last), double>();
        Add(tree.Root, null);
        while (waiting.TryDequeue(out var next, out _))
        {
            if (TipCount == MostTips)
            {
                next.Branch.To = tree.PeriodCount;
                continue;
            }

            var children = tree.Children(next.Last).OrderByDescending(child => tree.Probability[child]);
            foreach (var (i, child) in children.Take(MostTips - TipCount + 1).Order().Index())
            {
                Add(child, next.Branch);
                TipCount += i > 0 ? 1 : 0;
            }
        }

        Place();

        // A branch runs on for as long as nothing splits off.
        void Add(int first, DrawnBranch? parent)
        {
            var last = first;
            while (tree.Children(last) is [var only])
            {
                last = only;
            }

            branches.Add(new DrawnBranch(parent, tree.Period[first], tree.Period[last] + 1, tree.Probability[first]));
            waiting.Enqueue((branches[^1], last), -tree.Probability[first]);
        }
    }

    public IReadOnlyList<DrawnBranch> Branches => branches;

    public int TipCount { get; private set; } = 1;

    // Each branch gets one row for each tip below it, and lies in the middle of those.
    private void Place()
    {
        var rows = new Dictionary<DrawnBranch, int>();
        foreach (var branch in Enumerable.Reverse(branches))
        {
            rows.TryAdd(branch, 1);
            if (branch.Parent is { } parent)
            {
                rows[parent] = rows.GetValueOrDefault(parent) + rows[branch];
            }
        }

        var free = new Dictionary<DrawnBranch, int>();
        foreach (var branch in branches)
        {
            free[branch] = branch.Parent is null ? 0 : free[branch.Parent];
            branch.Height = -(free[branch] + (rows[branch] / 2.0));
            if (branch.Parent is { } parent)
            {
                free[parent] += rows[branch];
            }
        }
    }
}

/// <summary>A run of nodes without a split, from the start of one period to the start of another.</summary>
internal sealed class DrawnBranch(DrawnBranch? parent, int from, int to, double probability)
{
    public DrawnBranch? Parent => parent;

    public double Probability => probability;

    /// <summary>A branch whose later splits are not drawn is lengthened to the end.</summary>
    public int To { get; set; } = to;

    public double Height { get; set; }

    public (int Period, double Height)[] Points => [(from, (parent ?? this).Height), (from, Height), (To, Height)];
}
