namespace EnergyMesh.Cli;

internal static class ExitCode
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int Infeasible = 3;

    /// <summary>The code of several studies. The less of an answer a study got, the more its code counts.</summary>
    public static int Worst(IEnumerable<int> codes) => codes.Where(code => code != Success).DefaultIfEmpty().Min();
}
