using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>Reads from a result the state in which the next planning window starts.</summary>
internal sealed class EndStates(UnitCommitmentStudy study, ScenarioTree tree, UnitCommitmentResult result)
{
    /// <summary>One state for each node of the window's last period.</summary>
    public IEnumerable<EndState> All()
    {
        var periodCount = study.HasEndStateAfterPeriods ? study.EndStateAfterPeriods : tree.PeriodCount;
        return Enumerable.Range(0, tree.NodeCount).Where(node => tree.Depth[node] == periodCount - 1).Select(After);
    }

    private EndState After(int node) => new()
    {
        Node = node,
        Units = { study.Units.Zip(result.Units, (unit, schedule) => After(node, unit, schedule)) },
        Plants = { result.Plants.Select(plant => new PlantState { InitialMwh = plant.LevelMwh[node] }) },
    };

    private UnitState After(int node, ThermalUnit unit, UnitSchedule schedule)
    {
        var state = new UnitState { InitiallyOn = schedule.On[node], InitialMw = schedule.OutputMw[node] };
        var periods = 0;
        var earlier = node;
        for (; earlier >= 0 && schedule.On[earlier] == state.InitiallyOn; earlier = tree.Parent[earlier])
        {
            periods++;
        }

        var hasSwitched = earlier >= 0 || unit.InitiallyOn != state.InitiallyOn;
        if (hasSwitched || unit.HasInitialHours)
        {
            state.InitialHours = (periods * study.PeriodHours) + (hasSwitched ? 0 : unit.InitialHours);
        }

        return state;
    }
}
