using System.Net;
using System.Security.Claims;
using System.Text.Json;
using EnergyMesh.Hosting;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace EnergyMesh.Dashboard.Access;

/// <summary>The authorization code flow with the OpenID Connect provider.</summary>
internal sealed class ProviderSignIn(AccessOptions access)
{
    /// <summary>Well under the minute after which a proxy would answer with an error page of its own.</summary>
    private static readonly TimeSpan ProviderTimeout = TimeSpan.FromSeconds(15);

    public void Register(AuthenticationBuilder schemes) =>
        schemes.AddOpenIdConnect(Configure).Services.AddTransient<OpenIdConnectHandler, ProviderHandler>();

    private static Task OnFailure(RemoteFailureContext context)
    {
        ProviderFaults.Report(context.HttpContext, context.Failure!, context.Properties?.RedirectUri);
        context.HandleResponse();
        return Task.CompletedTask;
    }

    /// <summary>A claim's values as text, in the spelling that they have when they come in a token.</summary>
    private static IEnumerable<string> ValuesOf(JsonElement claim) => claim.ValueKind switch
    {
        JsonValueKind.Array => claim.EnumerateArray().SelectMany(ValuesOf),
        JsonValueKind.String => [claim.GetString()!],
        _ => [claim.GetRawText()],
    };

    private void Configure(OpenIdConnectOptions provider)
    {
        provider.Authority = access.OidcAuthority!.AbsoluteUri;
        provider.RequireHttpsMetadata = !access.OidcAuthority.IsLoopback;
        provider.ClientId = access.OidcClientId;
        provider.ClientSecret = access.OidcClientSecret;
        provider.BackchannelTimeout = ProviderTimeout;
        provider.BackchannelHttpHandler = new ServerErrorHandler();
        foreach (var scope in access.ScopeList)
        {
            provider.Scope.Add(scope);
        }

        // The default actions would delete claims, such as acr, that may be the required one.
        provider.MapInboundClaims = false;
        provider.ClaimActions.Clear();
        provider.GetClaimsFromUserInfoEndpoint = true;

        // The code comes back in a plain link. A posted form would carry the provider's Origin, which is refused.
        provider.ResponseType = OpenIdConnectResponseType.Code;
        provider.ResponseMode = OpenIdConnectResponseMode.Query;
        foreach (var cookie in new[] { provider.NonceCookie, provider.CorrelationCookie })
        {
            cookie.SameSite = SameSiteMode.Lax;
            cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
        }

        provider.Events.OnRemoteFailure = OnFailure;
        provider.Events.OnUserInformationReceived = OnUserInfo;
        provider.Events.OnTicketReceived = OnTicket;
    }

    // The handler goes on to check that this is about the subject of the ID token.
    private Task OnUserInfo(UserInformationReceivedContext context)
    {
        if (access.Requirement is { Type: var type } && context.User.RootElement.TryGetProperty(type, out var claim))
        {
            context.Principal!.Identities.First().AddClaims(ValuesOf(claim).Select(value => new Claim(type, value)));
        }

        return Task.CompletedTask;
    }

    // The cookie keeps only who came in and why. With all of someone's groups it would be too large for a proxy.
    private Task OnTicket(TicketReceivedContext context)
    {
        var user = context.Principal!;
        if (access.Admits(user))
        {
            Claim?[] kept = [new("sub", user.FindFirstValue("sub") ?? ""), access.Requirement];
            context.Principal = new ClaimsPrincipal(new ClaimsIdentity(kept.OfType<Claim>(), context.Scheme.Name));
        }
        else
        {
            var cause = $"Neither the ID token nor UserInfo has {access.RequiredClaim}. If the account should have it, "
                + "the provider may give that claim only for a scope, which Access:OidcScopes must name.";
            ProviderFaults.Report(context.HttpContext, SignInFault.Account, cause, context.ReturnUri);
            context.HandleResponse();
        }

        return Task.CompletedTask;
    }

    /// <summary>A proxy whose provider is down answers with a page, which would be reported as broken JSON.</summary>
    private sealed class ServerErrorHandler() : DelegatingHandler(new SocketsHttpHandler())
    {
        protected override async Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request, CancellationToken cancellationToken)
        {
            var response = await base.SendAsync(request, cancellationToken);
            if (response.StatusCode < HttpStatusCode.InternalServerError)
            {
                return response;
            }

            using (response)
            {
                throw new HttpRequestException($"{request.RequestUri} answers with {(int)response.StatusCode}.");
            }
        }
    }
}
