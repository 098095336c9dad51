using EnergyMesh.Common.V1;
using EnergyMesh.Trees.Engine;
using EnergyMesh.Trees.Engine.Commitment;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Commitment.Tests;

/// <summary>Seeded studies with whole MW and hours, which brute force can solve.</summary>
internal static class SmallStudies
{
    public static UnitCommitmentResult Solve(
        this UnitCommitmentStudy study, CommitmentMethod method = default, CancellationToken cancellation = default)
    {
        var asked = study.Clone();
        asked.Method = method;
        return CommitmentPlanner.Plan(asked, new Progress<Progress>(), cancellation);
    }

    public static PowerSystem ToSystem(this UnitCommitmentStudy study) => new(study, ScenarioTree.From(study.Tree));

    /// <summary>A lopsided tree whose nodes are numbered from the leaves up. Some have probability 0.</summary>
    public static Tree RandomTree(Random random, int periodCount)
    {
        List<(int Parent, double Probability)> nodes = [(-1, 1)];
        for (int period = 1, first = 0; period < periodCount; period++)
        {
            var end = nodes.Count;
            for (var parent = first; parent < end; parent++)
            {
                double[] shares = random.Next(4 * (end - first)) > 0 ? [1] : random.Next(8) > 0 ? [0.3, 0.7] : [0, 1];
                nodes.AddRange([.. shares.Select(share => (parent, share * nodes[parent].Probability))]);
            }

            first = end;
        }

        nodes.Reverse();
        return new Tree
        {
            Parent = { nodes.Select(node => node.Parent < 0 ? -1 : nodes.Count - 1 - node.Parent) },
            Probability = { nodes.Select(node => node.Probability) },
        };
    }

    public static Tree Chain(int periodCount) => new()
    {
        Parent = { Enumerable.Range(-1, periodCount) },
        Probability = { Enumerable.Repeat(1.0, periodCount) },
    };

    public static ThermalUnit RandomUnit(Random random, bool withRamps)
    {
        var (least, range) = (random.Next(1, 5), random.Next(7));
        var unit = new ThermalUnit
        {
            MinMw = least,
            MaxMw = least + range,
            MinUpHours = random.Next(5),
            MinDownHours = random.Next(4),
            InitiallyOn = random.Next(2) == 0,
            InitialHours = random.Next(6),
            StartCosts = { new StartCost { HoursOff = 1, Cost = random.Next(20) } },
        };
        unit.MustRun = unit.InitiallyOn && random.Next(8) == 0;
        unit.InitialMw = unit.InitiallyOn ? least + random.Next(range + 1) : 0;
        while (random.Next(3) > 0 && unit.StartCosts is [.., { HoursOff: < 8 } last])
        {
            unit.StartCosts.Add(new StartCost { HoursOff = last.HoursOff + random.Next(1, 3), Cost = last.Cost + 9 });
        }

        var (cost, slope) = (random.Next(40), random.Next(10));
        for (var mw = least; ; slope += random.Next(4))
        {
            unit.CostCurve.Add(new CostPoint { Mw = mw, CostPerHour = cost });
            if (Math.Min(random.Next(1, 5), least + range - mw) is not (> 0 and var width))
            {
                break;
            }

            (mw, cost) = (mw + width, cost + (width * slope));
        }

        Sometimes(() => unit.RampUpMwPerHour = random.Next(1, 5));
        Sometimes(() => unit.RampDownMwPerHour = random.Next(1, 5));
        Sometimes(() => unit.StartLimitMw = least + random.Next(4));
        Sometimes(() => unit.StopLimitMw = least + random.Next(4));
        return unit;

        void Sometimes(Action limit)
        {
            if (withRamps && random.Next(3) > 0)
            {
                limit();
            }
        }
    }

    /// <param name="seed">Decides everything.</param>
    /// <param name="unitCount">The number of units.</param>
    /// <param name="periodCount">The depth of the tree.</param>
    /// <param name="isCoupled">Adds ramps and storage, which link the dispatch of different nodes.</param>
    /// <param name="isChain">Gives it one scenario.</param>
    public static UnitCommitmentStudy RandomStudy(
        int seed, int unitCount, int periodCount, bool isCoupled, bool isChain = false)
    {
        var random = new Random(seed);
        var study = new UnitCommitmentStudy
        {
            PeriodHours = 1,
            GapTolerance = 0,
            Tree = isChain ? Chain(periodCount) : RandomTree(random, periodCount),
            Units = { Enumerable.Range(0, unitCount).Select(_ => RandomUnit(random, isCoupled)) },
        };
        var capacity = study.Units.Sum(unit => unit.MaxMw);
        foreach (var _ in study.Tree.Parent)
        {
            study.DemandMw.Add(Math.Round(capacity * (0.35 + (0.4 * random.NextDouble()))));
            study.ReserveMw.Add(random.Next(3));
            study.RenewableMw.Add(random.Next(1, 6));
            study.MinRenewableMw.Add(random.Next(2));
        }

        for (var k = isCoupled ? random.Next(3) : 0; k > 0; k--)
        {
            study.Plants.Add(new StoragePlant
            {
                MaxGenerationMw = random.Next(4),
                MaxPumpingMw = random.Next(4),
                Efficiency = random.Next(2) == 0 ? 0.75 : 1,
                CapacityMwh = random.Next(3, 8),
                InitialMwh = random.Next(4),
            });
        }

        return study;
    }
}
