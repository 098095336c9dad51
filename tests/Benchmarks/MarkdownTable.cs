namespace EnergyMesh.Benchmarks;

/// <summary>Prints figures in the form that docs/benchmarks.md holds them.</summary>
internal static class MarkdownTable
{
    public static void Head(params string[] names)
    {
        Row(names);
        Console.WriteLine(string.Concat(names.Select(_ => "|---:")) + "|");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
