using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using EnergyMesh.Contracts;

namespace EnergyMesh.Hosting.Tests;

public sealed class JsonTests
{
    private const string Rectangle = "v1/probability/rectangle";

    [Fact]
    public async Task A_body_is_read_like_a_study_file()
    {
        var (status, lines) = await PostAsync(Rectangle, """{"lower": [0, 0, 0], /* all */ "upper": 2,}""");

        Assert.Equal((HttpStatusCode.OK, 6), (status, (double?)lines.Single()["result"]!["probability"]));
    }

    [Fact]
    public async Task A_stream_is_one_message_a_line()
    {
        var (_, lines) = await PostAsync("v1/planning/hydro-wind", """{"pricePerMwh": [2, 3]}""");

        Assert.Collection(
            lines,
            line => Assert.Equal(1, (int?)line["progress"]!["iteration"]),
            line => Assert.Equal(5, (double?)line["result"]!["profit"]));
    }

    [Theory]
    [InlineData("""{"uper": [1]}""", "uper is not a known field")]
    [InlineData("""{"upper": [1, true]}""", "upper[1] is true")]
    [InlineData("""{"upper": [1""", "line 1")]
    [InlineData("", "empty")]
    public async Task A_bad_body_is_refused_with_its_fault(string body, string words) =>
        AssertRefused(words, await PostAsync(Rectangle, body));

    [Fact]
    public async Task A_bad_query_value_is_refused_with_its_name() =>
        AssertRefused("must be true or false", await PostAsync($"{Rectangle}?validateOnly=maybe", "{}"));

    [Fact]
    public async Task A_form_is_refused() =>
        AssertRefused("Content-Type", await PostAsync(Rectangle, "{}", "application/x-www-form-urlencoded"));

    [Fact]
    public async Task A_body_over_the_limit_is_refused() =>
        AssertRefused("64 MB", await PostAsync(Rectangle, new string(' ', MeshChannel.MaxMessageBytes + 2048)));

    [Fact]
    public async Task A_refusal_by_the_service_keeps_its_details() => AssertRefused(
        "upper is wrong.", await PostAsync(Rectangle, "{}", fault: new InvalidInputException("upper", "is wrong.")));

    private static void AssertRefused(string words, (HttpStatusCode Status, JsonNode[] Lines) answer)
    {
        Assert.Equal(HttpStatusCode.BadRequest, answer.Status);
        Assert.Contains(words, (string?)answer.Lines.Single()["message"]);
        Assert.Single(answer.Lines[0]["details"]![0]!["fieldViolations"]!.AsArray());
    }

    private static async Task<(HttpStatusCode Status, JsonNode[] Lines)> PostAsync(
        string route, string body, string type = "application/json", Exception? fault = null)
    {
        await using var host = await MeshHost.StartAsync(
            new MeshOptions { HttpPort = 0 }, new FakePlanning(), new FakeProbability(fault));

        // Waiting for "100 Continue" lets the server refuse a body before it is sent.
        using var http = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = TimeSpan.FromMinutes(1) });
        http.DefaultRequestHeaders.ExpectContinue = true;
        using var content = new StringContent(body, Encoding.UTF8, type);
        using var response = await http.PostAsync(new Uri(host.HttpAddress!, route), content);
        var lines = (await response.Content.ReadAsStringAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return (response.StatusCode, [.. lines.Select(line => JsonNode.Parse(line)!)]);
    }
}
