namespace EnergyMesh.Benchmarks;

internal static class CommitmentBenchmarks
{
    public static Task RunAsync(Product _) => throw new NotImplementedException();
}
