using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Trees.V1;
using static Google.Protobuf.UnsafeCollectionOperations;

namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>Puts the outcome into words, and the result into a size that can travel.</summary>
internal sealed class StorageVerdict(PumpedStorageStudy study, ScenarioTree tree, PumpedStorageResult result)
{
    private const int ResultBytesPerNode = 4 * sizeof(double);
    private const int MostStudyBytesPerNode = 3 + (3 * sizeof(double));

    // A stored run is one message, with the study, the result and some words.
    private const int RoomBytes = MeshChannel.MaxMessageBytes - (64 * 1024);

    private readonly Report report = result.Report;

    public void NoteSettings()
    {
        report.Method = study.Method switch
        {
            StorageMethod.Descent => "Descent over subtrees",
            StorageMethod.ExtensiveForm => "Extensive form, by GLOP",
            _ => "Exact backward pass",
        };
        if (study.Method == StorageMethod.Unspecified)
        {
            report.Default("method", "STORAGE_METHOD_BACKWARD_PASS");
        }

        if (!study.Plant.HasFinalMwh)
        {
            report.Default("plant.finalMwh", study.Plant.InitialMwh);
        }
    }

    public void Conclude()
    {
        report.Detail = report.Termination == Termination.Optimal
            ? "The schedule keeps every limit at every node, and its marginal values prove that none earns more."
            : "The descent reached its limit of work. The schedule keeps every limit, but another may earn up to "
                + $"{result.UpperBound - result.ExpectedProfit:G6} more. The backward pass finds the best.";
        result.FirstDecision = new StorageDecision
        {
            GenerationMw = result.GenerationMw[tree.Root],
            PumpingMw = result.PumpingMw[tree.Root],
            LevelMwh = result.LevelMwh[tree.Root],
            MarginalValuePerMwh = result.MarginalValuePerMwh[tree.Root],
        };
        WarnOfBothMachines();
        if (study.OmitNodes || !ListsFit())
        {
            OmitLists();
        }
    }

    private void WarnOfBothMachines()
    {
        var generation = AsSpan(result.GenerationMw);
        var pumping = AsSpan(result.PumpingMw);
        var (count, first) = (0, 0);
        for (var node = generation.Length - 1; node >= 0; node--)
        {
            if (double.MinNative(generation[node], pumping[node]) > 0)
            {
                (count, first) = (count + 1, node);
            }
        }

        if (count > 0)
        {
            var where = count == 1 ? $"node {first}" : $"{count:N0} nodes, such as node {first}";
            report.Warnings.Add(
                $"The plant pumps and generates at once at {where}, because losses earn money at a negative price. "
                + "That needs separate machines; a plant with one reversible machine earns less.");
        }
    }

    private bool ListsFit()
    {
        var room = RoomBytes - (ResultBytesPerNode * tree.NodeCount);
        return MostStudyBytesPerNode * tree.NodeCount <= room || study.CalculateSize() <= room;
    }

    private void OmitLists()
    {
        var lists = new[] { result.GenerationMw, result.PumpingMw, result.LevelMwh, result.MarginalValuePerMwh };
        foreach (var list in lists)
        {
            list.Clear();
            list.Capacity = 0;
        }

        if (!study.OmitNodes)
        {
            report.Warnings.Add(
                $"The per-node lists are left out: with {tree.NodeCount:N0} nodes, they and the study would not fit "
                + $"in a message of {MeshChannel.MaxMessageBytes >> 20} MB. Set omitNodes to accept that.");
        }
    }
}
