using System.Security.Claims;

namespace EnergyMesh.Hosting;

/// <summary>Who may call this process. A class, since a record would print its secrets.</summary>
public sealed class AccessOptions
{
    /// <summary>Long enough that guessing is hopeless, so failed attempts need no counting.</summary>
    public const int ShortestSecret = 24;

    /// <summary>The keys that open the API and the dashboard, separated by commas.</summary>
    public string? ApiKeys { get; init; }

    /// <summary>The key that this process sends to the neighbours that it calls without a sidecar.</summary>
    public string? ClientKey { get; init; }

    /// <summary>The issuer whose JWTs open the API. Its signing keys come from its discovery document.</summary>
    public Uri? JwtAuthority { get; init; }

    /// <summary>The audience that those tokens must name.</summary>
    public string? JwtAudience { get; init; }

    /// <summary>The OpenID Connect provider at which people sign in to the dashboard.</summary>
    public Uri? OidcAuthority { get; init; }

    public string? OidcClientId { get; init; }

    public string? OidcClientSecret { get; init; }

    /// <summary>Scopes to ask the provider for besides <c>openid</c> and <c>profile</c>, separated by commas.</summary>
    public string? OidcScopes { get; init; }

    /// <summary>A claim that tokens and people must have, such as <c>groups=planners</c>.</summary>
    public string? RequiredClaim { get; init; }

    /// <summary>Lets replicas of the dashboard read each other's cookies. Without it, each has its own keys.</summary>
    public string? CookieSecret { get; init; }

    /// <summary>The names under which this process is reached besides loopback, separated by commas.</summary>
    public string? AllowedHosts { get; init; }

    /// <summary>A proxy in front ends TLS, and says so in <c>X-Forwarded-Proto</c>.</summary>
    public bool BehindProxy { get; init; }

    public IReadOnlyList<string> KeyList => Split(ApiKeys);

    public IReadOnlyList<string> ScopeList => Split(OidcScopes);

    /// <summary>The claim that <see cref="RequiredClaim"/> names, if any.</summary>
    public Claim? Requirement => RequiredClaim?.Split('=', 2) is [var type, var value] ? new Claim(type, value) : null;

    internal IReadOnlyList<string> HostList => Split(AllowedHosts);

    public bool Admits(ClaimsPrincipal user) => Requirement is not { } claim || user.HasClaim(claim.Type, claim.Value);

    internal void Check()
    {
        foreach (var key in KeyList)
        {
            CheckSecret(nameof(ApiKeys), key);
        }

        CheckSecret(nameof(ClientKey), ClientKey);
        CheckSecret(nameof(CookieSecret), CookieSecret);
        CheckAuthority(nameof(JwtAuthority), JwtAuthority, nameof(JwtAudience), JwtAudience);
        CheckAuthority(nameof(OidcAuthority), OidcAuthority, nameof(OidcClientId), OidcClientId);
        Require(
            RequiredClaim is null || RequiredClaim.Split('=', 2) is [[_, ..], [_, ..]],
            $"{nameof(RequiredClaim)} is \"{RequiredClaim}\"; it must be a name and a value, such as groups=planners.");
        foreach (var host in HostList)
        {
            Require(
                Uri.CheckHostName(host) != UriHostNameType.Unknown,
                $"{nameof(AllowedHosts)} has \"{host}\"; each must be a host name without a scheme or a port.");
        }
    }

    private static string[] Split(string? list) =>
        list?.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];

    private static void CheckSecret(string name, string? secret) => Require(
        secret is null || (secret.Length >= ShortestSecret && secret.All(letter => letter is > ' ' and <= '~')),
        $"{name} needs at least {ShortestSecret} ASCII characters without spaces. Make one with: openssl rand -hex 32");

    private static void CheckAuthority(string name, Uri? authority, string partnerName, string? partner)
    {
        Require(authority is null == string.IsNullOrEmpty(partner), $"{name} and Access:{partnerName} go together.");
        Require(
            authority is null or { IsAbsoluteUri: true, Scheme: "https" }
                or { IsAbsoluteUri: true, Scheme: "http", IsLoopback: true },
            $"{name} must be an https address.");
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"Access:{fault}");
        }
    }
}
