using Grpc.Core;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace EnergyMesh.Hosting;

/// <summary>
/// Asks every call for an API key, a JWT or the sidecar's app token, before its body is read. Only an endpoint that is
/// marked as anonymous, or that has a sign-in of its own, is let through without.
/// </summary>
internal sealed class CallerGuard(RequestDelegate next, MeshOptions options, Listeners listeners)
{
    private const string Bearer = "Bearer ";

    private readonly KeyRing keys = new([.. options.Access.KeyList, listeners.OwnKey]);
    private readonly KeyRing appToken = new(options.Dapr.AppToken is [_, ..] token ? [token] : []);

    public async Task InvokeAsync(HttpContext context)
    {
        if (IsExempt(context.GetEndpoint()) || HasSecret(context.Request.Headers))
        {
            await next(context);
            return;
        }

        var jwt = options.Access.JwtAuthority is null
            ? AuthenticateResult.NoResult()
            : await context.AuthenticateAsync(JwtBearerDefaults.AuthenticationScheme);
        if (!jwt.Succeeded)
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            await StatusReply.WriteAsync(
                context,
                StatusCode.Unauthenticated,
                context.Request.Headers.Authorization.Count == 0
                    ? "This server needs an API key or a token, in the header Authorization: Bearer KEY."
                    : "The API key or token is not valid here, or has expired.");
        }
        else if (!options.Access.Admits(jwt.Principal))
        {
            await StatusReply.WriteAsync(
                context, StatusCode.PermissionDenied, "The token lacks the claim that this server requires.");
        }
        else
        {
            await next(context);
        }
    }

    private static bool IsExempt(Endpoint? endpoint) =>
        endpoint is null || endpoint.Metadata.Any(mark => mark is IAllowAnonymous or IAuthorizeData);

    // A sidecar passes on the API token of its caller, and adds the app token after it under the same name.
    private bool HasSecret(IHeaderDictionary headers) =>
        appToken.Has($"{headers["dapr-api-token"]}".Split(',')[^1].Trim())
        || ($"{headers.Authorization}" is var header
            && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            && keys.Has(header[Bearer.Length..].Trim()));
}
