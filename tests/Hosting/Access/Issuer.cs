using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace EnergyMesh.Hosting.Tests;

/// <summary>An OpenID Connect provider on loopback, where everyone is a member of <see cref="Group"/>.</summary>
internal sealed class Issuer : IAsyncDisposable
{
    public const string Audience = "energymesh";
    public const string ClientSecret = "the-secret-of-the-test-client";

    private readonly RSA rsa = RSA.Create(2048);
    private WebApplication app = null!;

    public Uri Address => new(app.Urls.Single());

    public string Group { get; set; } = "planners";

    public static async Task<Issuer> StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        var issuer = new Issuer { app = builder.Build() };
        issuer.Map();
        await issuer.app.StartAsync();
        return issuer;
    }

    public string Token(Action<SecurityTokenDescriptor>? change = null)
    {
        var token = new SecurityTokenDescriptor
        {
            Issuer = $"{Address}",
            Audience = Audience,
            Claims = new Dictionary<string, object> { ["sub"] = "someone", ["groups"] = new[] { "staff", Group } },
            SigningCredentials = new(new RsaSecurityKey(rsa) { KeyId = "1" }, SecurityAlgorithms.RsaSha256),
        };
        change?.Invoke(token);
        return new JsonWebTokenHandler().CreateToken(token);
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private void Map()
    {
        var key = rsa.ExportParameters(includePrivateParameters: false);
        var (n, e) = (Base64UrlEncoder.Encode(key.Modulus), Base64UrlEncoder.Encode(key.Exponent));
        app.MapGet("/keys", () => new { keys = new[] { new { kty = "RSA", kid = "1", n, e } } });
        app.MapGet("/.well-known/openid-configuration", () => new
        {
            issuer = $"{Address}",
            jwks_uri = $"{Address}keys",
            authorization_endpoint = $"{Address}authorize",
            token_endpoint = $"{Address}token",
        });

        // The nonce serves as the code, so there is nothing to remember.
        app.MapGet("/authorize", (string redirect_uri, string state, string nonce) => Results.Redirect(
            QueryHelpers.AddQueryString(redirect_uri, new Dictionary<string, string?>
            {
                ["code"] = nonce,
                ["state"] = state,
            })));
        app.MapPost("/token", (IFormCollection form) => form["client_secret"] == ClientSecret
            ? Results.Json(new { id_token = Token(id => id.Claims["nonce"] = $"{form["code"]}"), access_token = "-" })
            : Results.BadRequest(new { error = "invalid_client" })).DisableAntiforgery();
    }
}
