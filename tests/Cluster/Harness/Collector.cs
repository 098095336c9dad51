using System.Collections.Concurrent;
using System.Net;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace EnergyMesh.Cluster.Tests;

/// <summary>Takes OTLP over HTTP on loopback. It reads the few fields that the tests need by their numbers.</summary>
internal sealed class Collector : IAsyncDisposable
{
    private readonly ConcurrentQueue<(string Path, ByteString Body)> posts = [];
    private readonly WebApplication server;

    private Collector()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        server = builder.Build();
        server.Run(async context =>
            posts.Enqueue((context.Request.Path, await ByteString.FromStreamAsync(context.Request.Body))));
    }

    public string Address => server.Urls.Single();

    /// <summary>All that has come, as text.</summary>
    public string Text => string.Concat(posts.Select(post => post.Body.ToStringUtf8()));

    public List<Span> Spans =>
    [
        .. Items("/v1/traces").Select(span =>
            new Span(span.Service, TextOf(span.Item, 5), Id(span.Item, 1), Id(span.Item, 2), Id(span.Item, 4))),
    ];

    public HashSet<(string Service, string Name)> Metrics =>
        [.. Items("/v1/metrics").Select(metric => (metric.Service, TextOf(metric.Item, 1)))];

    public static async Task<Collector> StartAsync()
    {
        var collector = new Collector();
        await collector.server.StartAsync();
        return collector;
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private static string TextOf(ByteString message, int number) => Fields(message, number).Single().ToStringUtf8();

    private static string Id(ByteString span, int number) =>
        Convert.ToHexStringLower((Fields(span, number).SingleOrDefault() ?? ByteString.Empty).Span);

    private static IEnumerable<ByteString> Fields(ByteString message, int number)
    {
        var input = message.CreateCodedInput();
        while (input.ReadTag() is not 0 and var tag)
        {
            if (tag == WireFormat.MakeTag(number, WireFormat.WireType.LengthDelimited))
            {
                yield return input.ReadBytes();
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    // Traces and metrics nest alike: a request has resources, which have scopes, which have the items.
    private IEnumerable<(string Service, ByteString Item)> Items(string path) =>
        from post in posts
        where post.Path == path
        from resource in Fields(post.Body, 1)
        from attribute in Fields(Fields(resource, 1).Single(), 1)
        where TextOf(attribute, 1) == "service.name"
        from scope in Fields(resource, 2)
        from item in Fields(scope, 2)
        select (TextOf(Fields(attribute, 2).Single(), 1), item);

    public sealed record Span(string Service, string Name, string Trace, string Id, string Parent);
}
