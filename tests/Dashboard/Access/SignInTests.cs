using System.Net;
using EnergyMesh.Hosting;
using EnergyMesh.Hosting.Tests;
using EnergyMesh.Probability.Service;

namespace EnergyMesh.Dashboard.Tests;

public sealed class SignInTests : IAsyncLifetime
{
    private const string Key = "a-key-that-is-long-enough-1";
    private const string Keys = $"--Access:ApiKeys={Key}";
    private const string SharedSecret = "--Access:CookieSecret=a-secret-that-replicas-share";

    private static readonly string[] Neighbours = ["Runs", "Control", "Forecasting"];

    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory();
    private readonly HttpClient browser = new(new SocketsHttpHandler { UseProxy = false });
    private MeshHost services = null!;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync() => services = await MeshHost.StartAsync(new MeshOptions());

    public ValueTask DisposeAsync()
    {
        browser.Dispose();
        data.Delete(recursive: true);
        return services.DisposeAsync();
    }

    [Fact]
    public async Task Pages_downloads_and_the_live_connection_open_with_a_key_and_close_on_signing_out()
    {
        await using var host = await StartAsync(Keys);

        Assert.Equal("/sign-in", await VisitAsync(host, "runs"));
        Assert.Equal("/sign-in", await VisitAsync(host, "runs/1/study.json"));
        Assert.False(await ConnectsAsync(host));
        Assert.Equal("/sign-in", await SignInAsync(host, $"{Key}x", "/runs"));

        Assert.Equal("/runs", await SignInAsync(host, Key, "/runs"));
        Assert.Equal("/runs/1/study.json", await VisitAsync(host, "runs/1/study.json"));
        Assert.True(await ConnectsAsync(host));

        using var api = await browser.PostAsync(new Uri(host.HttpAddress!, "v1/probability/band"), null, Token);
        using var left = await browser.PostAsync(new Uri(host.HttpAddress!, "sign-out"), null, Token);
        Assert.Equal(HttpStatusCode.Unauthorized, api.StatusCode);
        Assert.Equal("/sign-in", await VisitAsync(host, "runs"));
    }

    [Fact]
    public async Task Signing_in_leads_only_to_our_own_pages()
    {
        await using var host = await StartAsync(Keys);

        Assert.Equal("/", await SignInAsync(host, Key, $"//{host.HttpAddress!.Authority}/runs"));
        Assert.Equal("/", await SignInAsync(host, Key, $"{host.HttpAddress}runs"));
    }

    // Cookies do not tell ports apart, so the second host gets the first one's.
    [Theory]
    [InlineData("/runs", Keys, SharedSecret)]
    [InlineData("/sign-in", Keys, $"{SharedSecret}-not")]
    [InlineData("/sign-in", $"{Keys}-replaced", SharedSecret)]
    public async Task Another_replica_knows_the_visitor_if_it_has_the_secret_and_the_key(
        string page, params string[] settings)
    {
        await using var first = await StartAsync(Keys, SharedSecret);
        await using var second = await StartAsync(settings);

        Assert.Equal("/runs", await SignInAsync(first, Key, "/runs"));
        Assert.Equal(page, await VisitAsync(second, "runs"));
    }

    [Theory]
    [InlineData("planners", Issuer.ClientSecret, "/runs")]
    [InlineData("visitors", Issuer.ClientSecret, "/sign-in?fault=Account&next=%2Fruns")]
    [InlineData("planners", "wrong", "/sign-in?fault=Client&next=%2Fruns")]
    public async Task The_provider_signs_in_those_with_the_required_claim(string group, string secret, string page)
    {
        await using var issuer = await Issuer.StartAsync();
        await using var host = await StartAsync(
            $"--Access:OidcAuthority={issuer.Address}",
            $"--Access:OidcClientId={Issuer.Audience}",
            $"--Access:OidcClientSecret={secret}",
            "--Access:RequiredClaim=groups=planners");
        issuer.Group = group;

        using var answer = await browser.GetAsync(new Uri(host.HttpAddress!, "sign-in/provider?next=/runs"), Token);

        Assert.Equal(page, answer.RequestMessage!.RequestUri!.PathAndQuery);
        Assert.Equal(page == "/runs", await ConnectsAsync(host));
    }

    [Fact]
    public async Task The_pages_do_not_start_as_a_way_around_tokens()
    {
        await using var issuer = await Issuer.StartAsync();

        var error = await Assert.ThrowsAsync<InvalidOperationException>(
            () => StartAsync($"--Access:JwtAuthority={issuer.Address}", "--Access:JwtAudience=energymesh"));

        Assert.Contains("needs a sign-in", error.Message);
    }

    // No page gets as far as calling a service, so an empty host stands for all of them.
    private Task<MeshHost> StartAsync(params string[] settings) => MeshHost.StartAsync(
        MeshOptions.Read(["--HttpPort=0", $"--DataDir={data.FullName}/{Guid.NewGuid()}", .. settings]) with
        {
            Services = Neighbours.ToDictionary(name => name, _ => services.GrpcAddress),
        },
        new DashboardModule(typeof(SignInTests).Assembly),
        new ProbabilityModule());

    private async Task<string> VisitAsync(MeshHost host, string path)
    {
        using var answer = await browser.GetAsync(new Uri(host.HttpAddress!, path), Token);
        return answer.RequestMessage!.RequestUri!.AbsolutePath;
    }

    private async Task<string> SignInAsync(MeshHost host, string key, string next)
    {
        using var form = new FormUrlEncodedContent([new("key", key), new("next", next)]);
        using var answer = await browser.PostAsync(new Uri(host.HttpAddress!, "sign-in"), form, Token);
        answer.EnsureSuccessStatusCode();
        return answer.RequestMessage!.RequestUri!.AbsolutePath;
    }

    private async Task<bool> ConnectsAsync(MeshHost host)
    {
        using var answer = await browser.PostAsync(new Uri(host.HttpAddress!, "_blazor/negotiate"), null, Token);
        return (await answer.Content.ReadAsStringAsync(Token)).Contains("connectionId");
    }
}
