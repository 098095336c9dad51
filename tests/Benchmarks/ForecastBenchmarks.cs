namespace EnergyMesh.Benchmarks;

internal static class ForecastBenchmarks
{
    public static Task RunAsync(Product _) => throw new NotImplementedException();
}
