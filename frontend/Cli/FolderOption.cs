using System.CommandLine;

namespace EnergyMesh.Cli;

/// <summary>An option that names a folder, which need not exist yet.</summary>
internal sealed class FolderOption : Option<string>
{
    public FolderOption(string name)
        : base(name)
    {
        HelpName = "DIR";
        Validators.Add(result =>
        {
            // An unset shell variable gives the first, and a forgotten value the second.
            if (result.Tokens is [{ Value: "" or ['-', '-', ..] }])
            {
                result.AddError($"{name} must be followed by a folder.");
            }
        });
    }
}
