using System.Net;
using System.Text;
using EnergyMesh.Probability.V1;
using Grpc.Core;

namespace EnergyMesh.Hosting.Tests;

/// <summary>Requests that are short on the wire, but would not be in memory.</summary>
public sealed class WeightTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(500_000, StatusCode.OK)]
    [InlineData(4_000_000, StatusCode.InvalidArgument)]
    public async Task A_message_may_have_many_objects_but_not_millions(int rowCount, StatusCode expected) =>
        Assert.Equal(expected, await CodeAsync(new() { Rows = { Enumerable.Repeat(new Row(), rowCount) } }, []));

    [Fact]
    public async Task A_compressed_request_is_refused() => Assert.Equal(
        StatusCode.Unimplemented, await CodeAsync(new(), [new("grpc-internal-encoding-request", "gzip")]));

    [Theory]
    [InlineData("upper", "0", 8_400_000)]
    [InlineData("rows", "{}", 1_000_001)]
    public async Task A_JSON_body_has_such_limits_too(string field, string item, int count)
    {
        await using var host = await MeshHost.StartAsync(new MeshOptions { HttpPort = 0 }, new FakeProbability());
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = host.HttpAddress };
        var json = $"{{\"{field}\": [{string.Join(',', Enumerable.Repeat(item, count))}]}}";
        using var body = new StringContent(json, Encoding.UTF8, "application/json");

        using var answer = await http.PostAsync("v1/probability/rectangle", body, Token);

        Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
        Assert.Contains("too many items", await answer.Content.ReadAsStringAsync(Token));
    }

    private static async Task<StatusCode> CodeAsync(RectangleProbabilityStudy study, Metadata headers)
    {
        await using var host = await MeshHost.StartAsync(new MeshOptions(), new FakeProbability());
        using var call = new ProbabilityService.ProbabilityServiceClient(host.Channel)
            .ComputeRectangleAsync(new() { Study = study }, headers, cancellationToken: Token);
        await Task.WhenAny(call.ResponseAsync);
        return call.GetStatus().StatusCode;
    }
}
