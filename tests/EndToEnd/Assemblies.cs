using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>What the compiled code really uses.</summary>
internal static class Assemblies
{
    public static IEnumerable<string> ServicesCalledBy(string assembly) => TypesUsedBy(assembly)
        .Where(type => type.StartsWith("EnergyMesh.", StringComparison.Ordinal))
        .Where(type => type.EndsWith("ServiceClient", StringComparison.Ordinal))
        .Select(type => type.Split('.')[1])
        .Distinct()
        .Order();

    public static List<string> TypesUsedBy(string assembly)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll")));
        var metadata = file.GetMetadataReader();
        return [.. metadata.TypeReferences.Select(FullName)];

        string FullName(TypeReferenceHandle handle)
        {
            var type = metadata.GetTypeReference(handle);
            var outer = type.ResolutionScope.Kind == HandleKind.TypeReference
                ? FullName((TypeReferenceHandle)type.ResolutionScope)
                : metadata.GetString(type.Namespace);
            return $"{outer}.{metadata.GetString(type.Name)}";
        }
    }
}
