using System.Runtime.CompilerServices;
using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.Engine.Vectors;
using static EnergyMesh.Benchmarks.ProbabilityBenchmarks;

namespace EnergyMesh.Benchmarks;

/// <summary>The cost of a point of Genz's method, set-up included, beside that of its multiply-adds alone.</summary>
internal static class KernelBenchmarks
{
    private const int FloorSteps = 1_000_000;
    private const int FloorSums = 10;

    public static Task RunAsync()
    {
        var small = RectangleCase.RandomDense(10);
        WarmUp(() => small.Solve(small.Options with { Gradient = true }));
        MarkdownTable.Head(
            "Bits", "n", "Single", "Its floor", "Double", "Its floor", "Value and gradient", "Two threads");
        foreach (var dimension in new[] { 10, 50, 200, 1000 })
        {
            Row(Hardware.WidestVector, dimension);
        }

        foreach (var width in Enum.GetValues<VectorWidth>().Where(width => width < Hardware.WidestVector).Reverse())
        {
            Row(width, 50);
        }

        Console.WriteLine("\nNanoseconds for each point and dimension, on one thread. The last two are in single.");
        return Task.CompletedTask;
    }

    private static void Row(VectorWidth width, int n)
    {
        var each = RectangleCase.RandomDense(n);
        var gaussian = Gaussian.Dense(new double[n], each.Matrix);
        var count = n switch { <= 10 => 1 << 22, <= 50 => 1 << 20, <= 200 => 1 << 18, _ => 1 << 16 };
        var inDoubles = each.Options with { Width = width, MaxThreadCount = 1, FixedSample = new(count / 2) };

        // Floats run only to a tolerance. This is the least that they are used for, and the limit ends the run.
        var inFloats = inDoubles with
        {
            FixedSample = null,
            AbsoluteTolerance = 1.2e-5 + (1.6e-7 * n),
            MaxSampleCount = count,
        };
        var single = Nanoseconds(inFloats);

        // A point has n (n - 1) / 2 multiply-adds, and a vector has twice as many floats as doubles.
        var floor = (n - 1) / 2.0 * width switch
        {
            VectorWidth.Bits512 => MultiplyAddNanoseconds<Lanes512<double>>(),
            VectorWidth.Bits256 => MultiplyAddNanoseconds<Lanes256<double>>(),
            _ => MultiplyAddNanoseconds<Lanes128<double>>(),
        };
        MarkdownTable.Row(
            $"{width}"[4..], $"{n}", $"{single:F2}", $"{floor / 2:F2}", $"{Nanoseconds(inDoubles):F2}", $"{floor:F2}",
            $"{Nanoseconds(inFloats with { Gradient = true }) / single:F1} values",
            $"{single / Nanoseconds(inFloats with { MaxThreadCount = 2 }):F2}×");

        double Nanoseconds(RectangleOptions options)
        {
            var points = 0;
            var seconds = MedianSeconds(_ => points = gaussian.Probability([], each.Upper, options).SampleCount);
            return 1e9 * seconds / points / n;
        }
    }

    private static double MultiplyAddNanoseconds<T>()
        where T : unmanaged, ILanes<T> =>
        1e9 * MedianSeconds(seed => MultiplyAdds<T>(seed)) / FloorSteps / FloorSums / T.Count;

    /// <summary>Independent sums in registers: as fast as the processor multiplies and adds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double MultiplyAdds<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T a = 0, b = 1, c = 2, d = 3, e = 4, f = 5, g = 6, h = 7, i = 8, j = 9;
        for (var step = 0; step < FloorSteps; step++)
        {
            a = T.MultiplyAdd(x, x, a);
            b = T.MultiplyAdd(x, x, b);
            c = T.MultiplyAdd(x, x, c);
            d = T.MultiplyAdd(x, x, d);
            e = T.MultiplyAdd(x, x, e);
            f = T.MultiplyAdd(x, x, f);
            g = T.MultiplyAdd(x, x, g);
            h = T.MultiplyAdd(x, x, h);
            i = T.MultiplyAdd(x, x, i);
            j = T.MultiplyAdd(x, x, j);
        }

        return T.Sum(a + b + c + d + e + f + g + h + i + j);
    }
}
