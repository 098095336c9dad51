using EnergyMesh.Studies;

namespace EnergyMesh.Cli.Running;

/// <summary>Writes the tables of results as STEM.TABLE.csv, and says what it did to each file.</summary>
internal sealed class CsvFolder(string folder, Terminal terminal)
{
    /// <summary>The file name of each study, numbered where it repeats. Some file systems ignore case.</summary>
    public static IEnumerable<string> Stems(IReadOnlyList<string> paths)
    {
        var names = paths.Select(path => Path.GetFileNameWithoutExtension(path)).ToList();
        var reserved = names.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var name in names)
        {
            yield return seen.Add(name)
                ? name
                : Enumerable.Range(2, names.Count).Select(number => $"{name}-{number}").First(reserved.Add);
        }
    }

    /// <summary>Called before solving, so that a wrong folder does not cost a result.</summary>
    public void Create()
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"The folder {folder} cannot be created. {error.Message}", error);
        }
    }

    public void Write(string stem, IReadOnlyList<Table> tables)
    {
        var earlier = Directory.EnumerateFiles(folder, "*.csv").Where(path => StemOf(path) == stem).ToHashSet();
        foreach (var table in tables)
        {
            var path = Path.Combine(folder, $"{stem}.{table.Name}.csv");
            var verb = File.Exists(path) ? "Replaced" : "Wrote";
            File.WriteAllText(path, table.ToCsv());
            earlier.Remove(path);
            terminal.Tell($"{verb} {path}");
        }

        // Yesterday's schedule must not pass for the answer to a study that has none today.
        foreach (var path in earlier.Order())
        {
            terminal.Tell($"Warning: {path} was there before, and is not part of this result.");
        }
    }

    private static string? StemOf(string path)
    {
        var stemAndTable = Path.GetFileNameWithoutExtension(path);
        return Path.HasExtension(stemAndTable) ? Path.GetFileNameWithoutExtension(stemAndTable) : null;
    }
}
