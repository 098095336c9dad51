namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>A relaxation of the robust problem (13), which each worst case tightens.</summary>
internal interface IMaster
{
    Candidate Solve(CancellationToken cancellation);

    /// <returns>Whether the master did not have this case yet.</returns>
    bool Add(WorstCase worst);
}
