using System.Runtime.InteropServices;
using System.Text;

namespace EnergyMesh.Benchmarks;

/// <summary>
/// Runs the HiGHS library that OR-Tools ships through its C interface. OR-Tools' own wrapper withholds the incumbent
/// of a search that ends at its time limit, which would make the peer look worse than it is.
/// </summary>
internal static class Highs
{
    private const string Library = "libhighs.so.1";

    /// <summary>Minimises a mixed-integer program with HiGHS's default settings.</summary>
    /// <returns>The best cost, which is infinite without a solution, and the lower bound.</returns>
    public static (double Cost, double Bound) Solve(string mpsFile, double gap, double seconds)
    {
        var highs = Highs_create();
        Check(Highs_setStringOptionValue(highs, Text("output_flag"), Text("false")));
        Check(Highs_setStringOptionValue(highs, Text("mip_rel_gap"), Text($"{gap}")));
        Check(Highs_setStringOptionValue(highs, Text("time_limit"), Text($"{seconds}")));
        Check(Highs_readModel(highs, Text(mpsFile)));
        Check(Highs_run(highs));
        Check(Highs_getDoubleInfoValue(highs, Text("objective_function_value"), out var cost));
        Check(Highs_getDoubleInfoValue(highs, Text("mip_dual_bound"), out var bound));
        Highs_destroy(highs);
        return (cost, bound);
    }

    private static byte[] Text(string value) => Encoding.UTF8.GetBytes($"{value}\0");

    private static void Check(int status)
    {
        if (status < 0)
        {
            throw new InvalidOperationException("HiGHS reported an error.");
        }
    }

    [DllImport(Library)]
    private static extern nint Highs_create();

    [DllImport(Library)]
    private static extern void Highs_destroy(nint highs);

    [DllImport(Library)]
    private static extern int Highs_setStringOptionValue(nint highs, byte[] name, byte[] value);

    [DllImport(Library)]
    private static extern int Highs_readModel(nint highs, byte[] file);

    [DllImport(Library)]
    private static extern int Highs_run(nint highs);

    [DllImport(Library)]
    private static extern int Highs_getDoubleInfoValue(nint highs, byte[] name, out double value);
}
