using EnergyMesh.Common.V1;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>Writes what a search found, and why it ended, into a result.</summary>
internal sealed class CommitmentVerdict(PowerSystem system, Bounds bounds, UnitCommitmentResult result)
{
    private readonly Report report = result.Report;
    private readonly bool ranOutOfTime = bounds.SecondsLeft <= 0;

    public void Write(Prices? prices)
    {
        if (bounds.IsInfeasible)
        {
            new Shortfalls(system, result).ExplainProven(bounds.Nearest);
            return;
        }

        result.Bounds.AddRange(bounds.History);
        result.LowerBound = bounds.Lower;
        if (bounds.Best is not { } best)
        {
            NothingFound();
            return;
        }

        // A bound passes the cost by rounding. By more, it is left for the audit to refuse.
        result.LowerBound = bounds.Lower <= best.Cost * (1 + 1e-6) ? Math.Min(bounds.Lower, best.Cost) : bounds.Lower;
        (result.ExpectedCost, result.ExpectedStartCost, result.Gap) = (best.Cost, best.StartCost, bounds.Gap);
        result.Units.AddRange(system.Units.Select((_, unit) => ScheduleOf(unit, best)));
        result.Plants.AddRange(system.Plants.Select((_, plant) => PlantScheduleOf(plant, best)));
        result.RenewableMw.AddRange(best.Renewable);
        result.PricePerMwh.AddRange(prices!.Energy);
        result.ReservePricePerMwh.AddRange(prices.Reserve);
        Solved();
    }

    private void Solved()
    {
        var within = $"No schedule is more than {Math.Ceiling(Math.Max(0, (1e5 * bounds.Gap) - 1e-3)) / 1000}% cheaper";
        var asked = $"{100 * bounds.Tolerance:0.#####}%";
        (report.Termination, report.Detail) =
            bounds.IsClosed ? (Termination.Optimal, $"{within}.")
            : ranOutOfTime ? (Termination.LimitReached, $"The time limit came before a gap of {asked}. {within}.")
            : (Termination.LocallyOptimal, $"{within}. The search ended before a gap of {asked}.");
        if (result.Plants.Any(plant => plant.GenerationMw.Zip(plant.PumpingMw, Math.Min).Max() > 1e-6))
        {
            report.Warnings.Add(
                "A plant pumps and generates at once, where power is worth nothing. That needs separate machines.");
        }
    }

    private void NothingFound()
    {
        var nearest = bounds.Nearest is null ? "" : $" {new Shortfalls(system, result).Describe(bounds.Nearest).Words}";
        var proof = GapClosing.MayBranch(system)
            ? ""
            : " At this size, a proof that there is none may need COMMITMENT_METHOD_MILP.";
        var (when, advice) = ranOutOfTime
            ? ("within the time limit", $"Raise timeLimitSeconds.{proof}")
            : ("by the search", "COMMITMENT_METHOD_MILP can settle a small study.");
        report.Termination = Termination.LimitReached;
        report.Detail = $"No schedule was found {when}, and it is not proven that none exists.{nearest} {advice}";
    }

    private UnitSchedule ScheduleOf(int unit, Schedule best)
    {
        var (on, least) = (best.On[unit], system.Units[unit].MinMw);
        return new UnitSchedule
        {
            On = { on },
            OutputMw = { on.Select((runs, node) => runs ? least + best.Output[unit][node] : 0) },
            ReserveMw = { on.Select((runs, node) => runs ? best.Headroom(unit, node) : 0) },
        };
    }

    private static PlantSchedule PlantScheduleOf(int plant, Schedule best) => new()
    {
        GenerationMw = { best.Plants[plant].Generation },
        PumpingMw = { best.Plants[plant].Pumping },
        LevelMwh = { best.Levels(plant) },
    };
}
