namespace EnergyMesh.TestSupport;

/// <summary>Finds files in the checkout that the tests were built from.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EnergyMesh.sln")))
        {
            folder = folder.Parent ?? throw new FileNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
