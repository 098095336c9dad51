namespace EnergyMesh.Benchmarks;

internal static class PumpedStorageBenchmarks
{
    public static Task RunAsync(Product _) => throw new NotImplementedException();
}
