using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EnergyMesh.Contracts;
using EnergyMesh.Probability.V1;
using Grpc.Core;
using Grpc.Net.Client;
using Microsoft.IdentityModel.Tokens;

namespace EnergyMesh.Hosting.Tests;

public sealed class AccessTests
{
    private const string Key = "a-key-that-is-long-enough-1";
    private const string OtherKey = "a-key-that-is-long-enough-2";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("Host", "localhost:5080", HttpStatusCode.OK)]
    [InlineData("Host", "[::1]:5080", HttpStatusCode.OK)]
    [InlineData("Host", "Plans.example", HttpStatusCode.OK)]
    [InlineData("Host", "elsewhere.example", HttpStatusCode.Forbidden)]
    [InlineData("Host", "127.0.0.1.elsewhere.example", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "own", HttpStatusCode.OK)]
    [InlineData("Origin", "https://elsewhere.example", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://127.0.0.1:1", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "null", HttpStatusCode.Forbidden)]
    public async Task On_loopback_only_our_own_names_and_pages_get_through(
        string header, string value, HttpStatusCode expected)
    {
        await using var host = await StartAsync("--Access:AllowedHosts=plans.example");

        var status = await PostAsync(host, header, value == "own" ? $"http://{host.HttpAddress!.Authority}" : value);

        Assert.Equal(expected, status);
    }

    [Theory]
    [InlineData("needs authentication", "--Address=0.0.0.0")]
    [InlineData("needs authentication", "--Address=::", "--Access:ApiKeys=,")]
    [InlineData("must be an IP address", "--Address=everywhere")]
    [InlineData("Access:ApiKeys needs at least 24", "--Access:ApiKeys=hunter2")]
    [InlineData("needs at least 24", "--Dapr:AppToken=hunter2")]
    [InlineData("no comma", "--Dapr:AppToken=hunter2,hunter2,hunter2,hunter2")]
    [InlineData("Did you mean ApiKeys?", "--Access:ApiKey=hunter2")]
    [InlineData("go together", "--Access:JwtAudience=energymesh")]
    [InlineData("must be an https address", "--Access:OidcAuthority=ftp://127.0.0.1", "--Access:OidcClientId=a")]
    [InlineData("a name and a value", "--Access:RequiredClaim=groups")]
    [InlineData("without a scheme", "--Access:AllowedHosts=https://plans.example")]
    [InlineData("a PEM certificate", "--Tls:CertificateFile=missing.pem")]
    public async Task Unsafe_or_wrong_settings_stop_the_start_and_repeat_no_secret(
        string reason, params string[] settings)
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => StartAsync(settings));

        Assert.Contains(reason, error.Message);
        Assert.DoesNotContain("hunter2", error.ToString());
    }

    [Fact]
    public async Task With_keys_every_call_needs_one_but_health_does_not()
    {
        await using var host = await StartAsync($"--Access:ApiKeys={Key}, {OtherKey}");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        Assert.Equal(StatusCode.Unauthenticated, await CallAsync(host, null));
        Assert.Equal(StatusCode.Unauthenticated, await CallAsync(host, $"{Key}x"));
        Assert.Equal(StatusCode.OK, await CallAsync(host, Key));
        Assert.Equal(StatusCode.OK, await CallAsync(host, OtherKey));
        Assert.Equal(StatusCode.OK, await CallAsync(host.Channel));
        Assert.Equal(HttpStatusCode.Unauthorized, await PostAsync(host, "dapr-api-token", ""));
        Assert.Equal(HttpStatusCode.OK, await PostAsync(host, "Authorization", $"bearer {Key}"));
        Assert.Equal("Healthy", await http.GetStringAsync(new Uri(host.HttpAddress!, "healthz"), Token));
        Assert.DoesNotContain(Key, $"{MeshOptions.Read([$"--Access:ApiKeys={Key}"])}");
    }

    [Fact]
    public async Task The_sidecars_app_token_is_checked()
    {
        await using var host = await StartAsync($"--Dapr:AppToken={Key}");

        Assert.Equal(StatusCode.Unauthenticated, await CallAsync(host, null));
        Assert.Equal(HttpStatusCode.Unauthorized, await PostAsync(host, "dapr-api-token", OtherKey));
        Assert.Equal(HttpStatusCode.OK, await PostAsync(host, "dapr-api-token", Key));
        Assert.Equal(HttpStatusCode.OK, await PostAsync(host, "dapr-api-token", $"{OtherKey},{Key}"));
        Assert.Equal(HttpStatusCode.Unauthorized, await PostAsync(host, "dapr-api-token", $"{OtherKey},"));
    }

    [Fact]
    public async Task A_token_needs_our_issuer_and_audience_its_time_and_the_required_claim()
    {
        await using var issuer = await Issuer.StartAsync();
        await using var host = await StartAsync(
            $"--Access:JwtAuthority={issuer.Address}",
            $"--Access:JwtAudience={Issuer.Audience}",
            "--Access:RequiredClaim=groups=planners");
        using var otherKey = RSA.Create(2048);
        var yesterday = DateTime.UtcNow.AddDays(-1);
        Action<SecurityTokenDescriptor>[] faults =
        [
            token => token.Audience = "another",
            token => token.Issuer = "another",
            token => (token.NotBefore, token.Expires) = (yesterday, yesterday.AddHours(1)),
            token => token.SigningCredentials = null,
            token => token.SigningCredentials = new(new RsaSecurityKey(otherKey), SecurityAlgorithms.RsaSha256),
        ];

        Assert.Equal(StatusCode.OK, await CallAsync(host, issuer.Token()));
        Assert.Equal(StatusCode.PermissionDenied, await CallAsync(host, issuer.Token(t => t.Claims.Remove("groups"))));
        foreach (var fault in faults)
        {
            Assert.Equal(StatusCode.Unauthenticated, await CallAsync(host, issuer.Token(fault)));
        }
    }

    [Theory]
    [InlineData(Key, true)]
    [InlineData(OtherKey, false)]
    public async Task A_service_sends_its_client_key_to_a_neighbour(string clientKey, bool isAdmitted)
    {
        await using var probability = await StartAsync($"--Access:ApiKeys={Key}");
        var options = MeshOptions.Read(
            [$"--Services:Probability={probability.GrpcAddress}", $"--Access:ClientKey={clientKey}"]);
        await using var planning = await MeshHost.StartAsync(options, new FakePlanning());
        using var call = new Planning.V1.PlanningService.PlanningServiceClient(planning.Channel)
            .PlanHydroWind(new() { Study = new() }, cancellationToken: Token);

        var error = await Record.ExceptionAsync(
            async () => await call.ResponseStream.ReadAllAsync(Token).LastAsync(Token));

        Assert.Equal(isAdmitted, error is null);
    }

    [Fact]
    public async Task With_a_certificate_both_ports_speak_TLS_and_the_process_still_reaches_itself()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var file = Path.GetTempFileName();
        File.WriteAllLines(file, [certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem()]);
        await using var host = await StartAsync($"--Tls:CertificateFile={file}");
        File.Delete(file);
        using var trusting = new SocketsHttpHandler { UseProxy = false };
        trusting.SslOptions.RemoteCertificateValidationCallback = (_, shown, _, _) => certificate.Equals(shown);
        using var http = new HttpClient(trusting);
        using var channel = GrpcChannel.ForAddress(host.GrpcAddress, new() { HttpClient = http });

        Assert.Equal(("https", "https"), (host.GrpcAddress.Scheme, host.HttpAddress!.Scheme));
        Assert.Equal(StatusCode.OK, await CallAsync(channel));
        Assert.Equal("Healthy", await http.GetStringAsync(new Uri(host.HttpAddress, "healthz"), Token));
        Assert.Equal(StatusCode.OK, await CallAsync(host.Channel));
    }

    private static async Task<MeshHost> StartAsync(params string[] settings) =>
        await MeshHost.StartAsync(MeshOptions.Read(["--HttpPort=0", .. settings]), new FakeProbability());

    private static async Task<StatusCode> CallAsync(MeshHost host, string? credential)
    {
        using var channel = MeshChannel.Open(host.GrpcAddress, credential);
        return await CallAsync(channel);
    }

    private static async Task<StatusCode> CallAsync(GrpcChannel channel)
    {
        var client = new ProbabilityService.ProbabilityServiceClient(channel);
        var error = await Record.ExceptionAsync(
            async () => await client.ComputeRectangleAsync(new() { Study = new() }, cancellationToken: Token));
        return error is null ? StatusCode.OK : Assert.IsType<RpcException>(error).StatusCode;
    }

    private static async Task<HttpStatusCode> PostAsync(MeshHost host, string header, string value)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = host.HttpAddress };
        http.DefaultRequestHeaders.Add(header, value);
        using var answer = await http.PostAsJsonAsync("v1/probability/rectangle", new { }, Token);
        return answer.StatusCode;
    }
}
