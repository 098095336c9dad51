namespace EnergyMesh.Benchmarks;

internal static class ImportBenchmarks
{
    public static Task RunAsync(Product _) => throw new NotImplementedException();
}
