namespace EnergyMesh.Control.Service.Sessions;

/// <summary>Where this process's calls on one session meet. A gate exists only while some call holds it.</summary>
internal sealed class SessionGates
{
    private readonly Dictionary<string, Gate> gates = [];

    /// <summary>Dispose of the gate once for each time that it is taken.</summary>
    public Gate Take(string id)
    {
        lock (gates)
        {
            if (!gates.TryGetValue(id, out var gate))
            {
                gates[id] = gate = new Gate(this, id);
            }

            gate.Holders++;
            return gate;
        }
    }

    private void Leave(string id)
    {
        lock (gates)
        {
            if (--gates[id].Holders == 0)
            {
                gates.Remove(id);
            }
        }
    }

    internal sealed class Gate(SessionGates owner, string id) : IDisposable
    {
        public int Holders { get; set; }

        /// <summary>Held while the session is changed.</summary>
        public Turns Changes { get; } = new();

        /// <summary>Held through all of a forecast's update, which takes too long to hold up the steps.</summary>
        public Turns Forecasts { get; } = new();

        public void Dispose() => owner.Leave(id);
    }
}
