namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// Finds feasible schedules near the dual's solution. The local search proposes, and sees of ramps only what starts
/// and stops imply. A dispatch under all ramps decides, and where it falls short the search is told to leave room.
/// </summary>
internal sealed class Repair(PowerSystem system, Guide guide, Bounds bounds, Random random)
{
    private const int MostLessons = 20;

    // The search gives up after so many kicks, or so much work, without a better draft.
    private const int PatienceInKicks = 500;
    private const long PatienceInWork = 10_000_000;

    // A kick may leave the draft dearer by up to this share, which lets it leave a valley.
    private const double Leniency = 1e-3;

    // The sizes up to which the linear program takes a fraction of a second, and about a minute.
    private const int QuickSize = 10_000;
    private const int BearableSize = 200_000;

    private readonly LocalSearch search = new(system, guide, bounds, random);

    // Otherwise nothing links the nodes once the commitment is fixed, and the merit order is exact.
    private readonly bool isCoupled = system.Plants.Length > 0 || system.Units.Any(unit => unit.HasRamps);

    // A draft that misses even its own needs is taught on only once, and only while there is no schedule.
    private bool hasFailed;

    public void FromRounding()
    {
        search.Round();
        Verify();
    }

    /// <summary>Iterated local search.</summary>
    public void Explore()
    {
        var draft = search.Draft;
        var (kept, keptValue) = (draft.Save(), search.Value);
        var (least, idleKicks, idleSince) = (keptValue, 0, draft.Work);
        var patience = Math.Min(PatienceInKicks, 4 * system.Size);
        while (idleKicks++ < patience && draft.Work < idleSince + PatienceInWork && !bounds.IsDone)
        {
            search.Kick();
            bounds.CountIteration();
            if (search.Value < least * (1 - 1e-7))
            {
                Verify();
                if (search.Value < least * (1 - (bounds.Tolerance / 100)))
                {
                    (idleKicks, idleSince) = (0, draft.Work);
                }

                least = Math.Min(least, search.Value);
            }

            if (search.Value <= keptValue * (1 + (Leniency * random.NextDouble())))
            {
                (kept, keptValue) = (draft.Save(), search.Value);
            }

            draft.Restore(kept);
        }
    }

    /// <summary>Dispatches the best commitment exactly, where that was too slow to do for each.</summary>
    public void Polish()
    {
        if (system.Size is > QuickSize and <= BearableSize && (bounds.Best ?? bounds.Nearest) is { } best)
        {
            DispatchExactly(best.On);
        }
    }

    private void Verify()
    {
        for (var lesson = 0; lesson < MostLessons && !bounds.IsDone; lesson++)
        {
            var plan = search.Draft.Save();
            var schedule = ForwardDispatch.Solve(system, plan);
            bounds.Offer(schedule);
            var isStuck = bounds.Best is null && !hasFailed && lesson >= MostLessons / 2;
            if (system.Size <= (isStuck ? BearableSize : QuickSize))
            {
                schedule = DispatchExactly(plan.On) ?? schedule;
            }

            if (schedule.IsFeasible || (search.Draft.Total.Mismatch > 0 && (bounds.Best is not null || hasFailed)))
            {
                return;
            }

            // Each lesson starts at a higher penalty, and so disturbs less of what is already in order.
            var asCapacity = lesson < 2 && system.Plants.Length > 0;
            search.Draft.Learn(schedule, asCapacity);
            search.Settle(share: Math.Pow(3, lesson), movesPlants: asCapacity);
        }

        hasFailed = true;
    }

    private Schedule? DispatchExactly(bool[][] on)
    {
        if (!isCoupled || bounds.IsDone)
        {
            return null;
        }

        var schedule = ExtensiveSolver.Dispatch(system, on, bounds.SecondsLeft, bounds.Cancellation)?.Schedule;
        bounds.Offer(schedule);
        return schedule;
    }
}
