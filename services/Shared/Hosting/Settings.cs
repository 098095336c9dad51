using EnergyMesh.Contracts;
using Microsoft.Extensions.Configuration;

namespace EnergyMesh.Hosting;

/// <summary>Reads <see cref="MeshOptions"/>, and lets no misspelt setting pass unseen.</summary>
internal static class Settings
{
    public static MeshOptions Read(string[] args)
    {
        RequireKnown(new ConfigurationBuilder().AddCommandLine(args).Build().GetChildren(), typeof(MeshOptions), "--");
        var settings = new ConfigurationBuilder()
            .AddInMemoryCollection(DaprOptions.FromVariables())
            .AddEnvironmentVariables("ENERGYMESH_")
            .AddCommandLine(args)
            .Build();

        // Other programs set variables with this prefix too, so only those inside one of our sections are checked.
        foreach (var section in typeof(MeshOptions).GetProperties())
        {
            if (section.PropertyType.Name.EndsWith("Options", StringComparison.Ordinal))
            {
                RequireKnown(settings.GetSection(section.Name).GetChildren(), section.PropertyType, "");
            }
        }

        return settings.Get<MeshOptions>() ?? new MeshOptions();
    }

    private static void RequireKnown(IEnumerable<IConfigurationSection> given, Type options, string prefix)
    {
        string[] known = [.. options.GetProperties().Where(option => option.CanWrite).Select(option => option.Name)];
        if (given.FirstOrDefault(setting => !known.Contains(setting.Key, StringComparer.OrdinalIgnoreCase)) is { } odd)
        {
            throw new InvalidOperationException(
                $"{prefix}{odd.Path} is not an option. {Spelling.Suggest(odd.Key, known)}");
        }
    }
}
