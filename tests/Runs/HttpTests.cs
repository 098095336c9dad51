using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace EnergyMesh.Runs.Tests;

public class HttpTests : ServerTest
{
    [Fact]
    public async Task A_posted_study_can_be_watched_fetched_and_listed()
    {
        var created = await SendAsync("POST /v1/runs", HttpStatusCode.OK, """{"rectangleProbability": {"upper": 1}}""");
        var watched = await SendAsync($"GET /v1/runs/{created["id"]}/watch", HttpStatusCode.OK);
        var run = await SendAsync($"GET /v1/runs/{created["id"]}", HttpStatusCode.OK);
        var list = await SendAsync("GET /v1/runs?pageSize=1", HttpStatusCode.OK);

        Assert.Equal("RUN_STATE_SUCCEEDED", (string?)run["state"]);
        Assert.Equal(0, (double?)run["result"]!["rectangleProbability"]!["probability"]);
        Assert.Equal("-Infinity", (string?)run["result"]!["rectangleProbability"]!["logProbability"]);
        Assert.True(JsonNode.DeepEquals(run, watched["run"]));
        Assert.Equal((string?)run["id"], (string?)list["runs"]![0]!["id"]);
    }

    [Fact]
    public async Task A_run_can_be_cancelled()
    {
        var created = await CreateAsync(Plan());

        var run = await SendAsync($"POST /v1/runs/{created.Id}/cancel", HttpStatusCode.OK);

        Assert.Equal("RUN_STATE_CANCELLED", (string?)run["state"]);
    }

    [Fact]
    public async Task A_run_can_be_renamed_and_deleted()
    {
        var path = $"/v1/runs/{(await CreateAsync(Quick())).Id}";

        var renamed = await SendAsync($"PATCH {path}", HttpStatusCode.OK, """{"name": "Final"}""");
        await SendAsync($"DELETE {path}", HttpStatusCode.OK);

        Assert.Equal("Final", (string?)renamed["name"]);
        await SendAsync($"GET {path}", HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task An_idempotency_key_goes_in_the_query_or_in_its_header()
    {
        const string Study = """{"rectangleProbability": {"upper": 1}}""";

        var first = await SendAsync("POST /v1/runs?idempotencyKey=k", HttpStatusCode.OK, Study);
        var second = await SendAsync("POST /v1/runs", HttpStatusCode.OK, Study, key: "k");

        Assert.Equal((string?)first["id"], (string?)second["id"]);
        await SendAsync("POST /v1/runs?idempotencyKey=other", HttpStatusCode.BadRequest, Study, key: "k");
    }

    [Theory]
    [InlineData("""{"hydroWind": {"hydro": {"maxVolumeM3": -1}}}""", "hydroWind.hydro.maxVolumeM3")]
    [InlineData("""{"hydroWind": {"reliabilty": 0.7}}""", "hydroWind.reliabilty")]
    public async Task A_refusal_names_the_field(string study, string field)
    {
        var error = await SendAsync("POST /v1/runs", HttpStatusCode.BadRequest, study);

        Assert.StartsWith(field, (string?)error["message"]);
        Assert.Equal(field, (string?)error["details"]![0]!["fieldViolations"]![0]!["field"]);
    }

    [Theory]
    [InlineData("GET /v1/runs/nope", HttpStatusCode.NotFound, "nope")]
    [InlineData("GET /v1/runs/nope/watch", HttpStatusCode.NotFound, "nope")]
    [InlineData("GET /v1/runs?pageToken=nope", HttpStatusCode.BadRequest, "pageToken")]
    [InlineData("GET /v1/runs?pageSize=many", HttpStatusCode.BadRequest, "many")]
    public async Task A_bad_address_is_explained(string request, HttpStatusCode status, string words) =>
        Assert.Contains(words, (string?)(await SendAsync(request, status))["message"]);

    private async Task<JsonNode> SendAsync(
        string line, HttpStatusCode expected, string? body = null, string? key = null)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Host.HttpAddress };
        using var request = new HttpRequestMessage(HttpMethod.Parse(line.Split(' ')[0]), line.Split(' ')[1]);
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        if (key is not null)
        {
            request.Headers.Add("Idempotency-Key", key);
        }

        using var response = await http.SendAsync(request, Token);
        var text = await response.Content.ReadAsStringAsync(Token);
        Assert.True(response.StatusCode == expected, $"{response.StatusCode}: {text}");
        return JsonNode.Parse(text)!;
    }
}
