using System.Net;
using EnergyMesh.Hosting;

namespace EnergyMesh.Dashboard.Tests;

/// <summary>Signing in at a real provider, through a real proxy, to two replicas that share only a secret.</summary>
public sealed class ProviderTests : IAsyncLifetime
{
    private const string Planners = "--Access:RequiredClaim=groups=planners";
    private const string GroupsScope = "--Access:OidcScopes=groups";

    private static readonly string[] Neighbours = ["Runs", "Control", "Forecasting"];

    private readonly List<MeshHost> hosts = [];
    private ProxiedProvider? site;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        site?.Dispose();
        foreach (var host in hosts)
        {
            await host.DisposeAsync();
        }
    }

    [Fact]
    public async Task The_required_group_admits_from_the_token_or_UserInfo_with_a_small_cookie_however_many_there_are()
    {
        await StartAsync(Planners, GroupsScope);

        foreach (var account in new[] { "id_token:30:planners", "id_token:500:planners", "userinfo:500:planners" })
        {
            var visit = await SignInAsync(account);

            Assert.Equal("/runs", visit.Path);
            Assert.InRange(Assert.Single(visit.SessionCookies).Value.Length, 1, 600);
        }

        foreach (var account in new[] { "id_token:30:visitors", "userinfo:30:visitors" })
        {
            AssertTurnedAway(await SignInAsync(account), "That account has no access here");
        }

        AssertTurnedAway(await SignInAsync(account: ""), "did not go through");
    }

    [Fact]
    public async Task A_required_claim_that_is_not_text_is_found_in_both_places()
    {
        await StartAsync("--Access:RequiredClaim=email_verified=true");

        Assert.Equal("/runs", (await SignInAsync("id_token:1:staff")).Path);
        Assert.Equal("/runs", (await SignInAsync("userinfo:1:staff")).Path);
    }

    [Fact]
    public async Task A_wrong_client_secret_and_a_provider_that_has_gone_each_get_a_page_that_says_so()
    {
        await StartAsync("--Access:OidcClientSecret=wrong");

        AssertTurnedAway(await SignInAsync("id_token:1:planners"), "client ID or secret");
        site!.StopProvider();
        AssertTurnedAway(await SignInAsync("id_token:1:planners"), "does not answer");
    }

    private static void AssertTurnedAway(Visit visit, string words)
    {
        Assert.Equal("/sign-in", visit.Path);
        Assert.Contains(words, visit.Page);
        Assert.Contains("sign-in/provider?next=%2Fruns", visit.Page);
        Assert.Empty(visit.SessionCookies);
    }

    // No page gets as far as calling a service, so an empty host stands for all of them.
    private async Task StartAsync(params string[] settings)
    {
        site = new ProxiedProvider();
        hosts.Add(await MeshHost.StartAsync(new MeshOptions()));
        var options = MeshOptions.Read(
        [
            "--HttpPort=0", "--Access:BehindProxy=true", "--Access:CookieSecret=a-secret-that-replicas-share",
            $"--Access:OidcAuthority={site.Issuer}", "--Access:OidcClientId=energymesh",
            $"--Access:OidcClientSecret={ProxiedProvider.ClientSecret}", .. settings,
            .. Neighbours.Select(name => $"--Services:{name}={hosts[0].GrpcAddress}"),
        ]);
        for (var replica = 0; replica < 2; replica++)
        {
            hosts.Add(await MeshHost.StartAsync(options, new DashboardModule(typeof(ProviderTests).Assembly)));
        }

        await site.StartAsync(hosts.Skip(1).Select(host => host.HttpAddress!));
    }

    /// <summary>Sets out for the list of runs in a new browser, and gives the account if the provider asks.</summary>
    private async Task<Visit> SignInAsync(string account)
    {
        var cookies = new CookieContainer();
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false, CookieContainer = cookies });
        using var first = await browser.GetAsync(new Uri(site!.Site, "sign-in/provider?next=/runs"), Token);
        var reached = first.RequestMessage!.RequestUri!;
        using var last = reached.Port == site.Issuer.Port
            ? await browser.GetAsync(new Uri(reached, $"?account={account}"), Token)
            : first;
        var page = await last.Content.ReadAsStringAsync(Token);

        Assert.True(last.IsSuccessStatusCode, $"{last.StatusCode} from {last.RequestMessage!.RequestUri}: {page}");
        var ours = cookies.GetAllCookies().Where(one => one.Name.StartsWith("energymesh", StringComparison.Ordinal));
        return new Visit(last.RequestMessage!.RequestUri!.AbsolutePath, page, [.. ours]);
    }

    private sealed record Visit(string Path, string Page, Cookie[] SessionCookies);
}
