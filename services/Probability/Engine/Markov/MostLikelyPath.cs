namespace EnergyMesh.Probability.Engine.Markov;

/// <summary>The path of highest density between the limits, for a standard chain with correlations ≥ 0.</summary>
/// <remarks>
/// Such a chain is a Brownian motion on another clock, so the path is a string pulled taut between the limits.
/// The funnel algorithm for shortest paths finds it in linear time, with the chain's conditional mean between two
/// points in the place of a straight line.
/// </remarks>
internal sealed class MostLikelyPath
{
    /// <summary>Points this far apart on the clock are independent, to rounding.</summary>
    private const double Forgotten = 40;

    /// <summary>The least step that the clock of a long chain can still show.</summary>
    private const double Tick = 1e-9;

    /// <summary>Corr(X[s], X[t]) = exp(clock[s] - clock[t]). Slot 0 and the last are free ends, held at 0.</summary>
    private readonly double[] clock;

    private readonly double[] path;

    /// <summary>The last point that is known to be on the path.</summary>
    private Pin apex;

    private MostLikelyPath(ReadOnlySpan<double> correlations)
    {
        clock = new double[correlations.Length + 3];
        path = new double[clock.Length];
        for (var slot = 1; slot < clock.Length; slot++)
        {
            var correlation = slot == 1 || slot == clock.Length - 1 ? 0 : Math.Abs(correlations[slot - 2]);
            clock[slot] = clock[slot - 1] + Math.Clamp(-Math.Log(correlation), Tick, Forgotten);
        }
    }

    /// <summary>Only the size of each correlation is read.</summary>
    public static ReadOnlySpan<double> Between(ReadOnlySpan<Interval> limits, ReadOnlySpan<double> correlations)
    {
        var funnel = new MostLikelyPath(correlations);
        var floor = new Wall(+1, limits.Length + 1);
        var ceiling = new Wall(-1, limits.Length);
        for (var t = 0; t < limits.Length; t++)
        {
            if (limits[t].HasLower)
            {
                funnel.Add(new Pin(t + 1, limits[t].Lower), floor, ceiling);
            }

            if (limits[t].HasUpper)
            {
                funnel.Add(new Pin(t + 1, limits[t].Upper), ceiling, floor);
            }
        }

        funnel.Add(new Pin(limits.Length + 1, 0), floor, ceiling);
        while (floor.Count > 0)
        {
            funnel.AdvanceTo(floor.RemoveFirst());
        }

        return funnel.path.AsSpan(1, limits.Length);
    }

    private void Add(Pin pin, Wall own, Wall opposite)
    {
        // The string to the new pin lifts off the pins of its own wall that it clears...
        while (own.Count > 0 && !Blocks(own, own[^1], own.Count > 1 ? own[^2] : apex, pin))
        {
            own.RemoveLast();
        }

        // ...and if it clears them all, it wraps for good around those of the other wall that are in its way.
        while (own.Count == 0 && opposite.Count > 0 && Blocks(opposite, opposite[0], apex, pin))
        {
            AdvanceTo(opposite.RemoveFirst());
        }

        own.Add(pin);
    }

    private bool Blocks(Wall wall, Pin obstacle, Pin from, Pin to) =>
        wall.Push * (obstacle.Value - Bridge(from, to, obstacle.Slot)) > 0;

    private void AdvanceTo(Pin pin)
    {
        for (var slot = apex.Slot + 1; slot < pin.Slot; slot++)
        {
            path[slot] = Bridge(apex, pin, slot);
        }

        path[pin.Slot] = pin.Value;
        apex = pin;
    }

    /// <summary>The mean of the chain at a slot, given its values at a pin on either side.</summary>
    private double Bridge(Pin from, Pin to, int slot)
    {
        var r = Math.Exp(clock[from.Slot] - clock[slot]);
        var s = Math.Exp(clock[slot] - clock[to.Slot]);
        return ((r * (1 - (s * s)) * from.Value) + (s * (1 - (r * r)) * to.Value)) / (1 - (r * r * s * s));
    }

    private readonly record struct Pin(int Slot, double Value);

    /// <summary>The limits on one side that the string may still touch. They push it up (+1) or down (-1).</summary>
    private sealed class Wall(int push, int capacity)
    {
        private readonly Pin[] pins = new Pin[capacity];
        private int first;
        private int end;

        public int Push => push;

        public int Count => end - first;

        public Pin this[int index] => pins[first + index];

        public void Add(Pin pin) => pins[end++] = pin;

        public Pin RemoveFirst() => pins[first++];

        public void RemoveLast() => end--;
    }
}
