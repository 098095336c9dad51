using System.Text.Json;
using System.Text.Json.Nodes;
using EnergyMesh.TestSupport;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.Serialization;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>YAML as JSON nodes, in which every scalar is a string.</summary>
internal static class Yaml
{
    public static List<JsonNode> Read(string path) => Parse(File.ReadAllText(Repository.PathOf(path)));

    public static List<JsonNode> Parse(string text)
    {
        var parser = new MergingParser(new Parser(new StringReader(text)));
        var documents = new List<JsonNode>();
        parser.Consume<StreamStart>();
        while (parser.Accept<DocumentStart>(out _))
        {
            documents.Add(JsonSerializer.SerializeToNode(new Deserializer().Deserialize(parser))!);
        }

        return documents;
    }

    public static string Text(this JsonNode node, params string[] path) => $"{node.At(path)}";

    public static JsonNode? At(this JsonNode node, params string[] path) =>
        path.Aggregate((JsonNode?)node, (parent, key) => parent?[key]);

    public static IEnumerable<JsonNode> Items(this JsonNode node, params string[] path) =>
        node.At(path)?.AsArray().OfType<JsonNode>() ?? [];
}
