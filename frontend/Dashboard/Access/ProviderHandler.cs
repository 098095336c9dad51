using System.IdentityModel.Tokens.Jwt;
using System.Security.Claims;
using System.Text.Encodings.Web;
using EnergyMesh.Hosting;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace EnergyMesh.Dashboard.Access;

/// <summary>
/// Asks the UserInfo endpoint only if the ID token lacks the required claim. Nobody whom the token admits then depends
/// on that endpoint, which some providers keep on another host.
/// </summary>
internal sealed class ProviderHandler(
    IOptionsMonitor<OpenIdConnectOptions> options,
    ILoggerFactory logger,
    HtmlEncoder htmlEncoder,
    UrlEncoder encoder,
    MeshOptions mesh)
    : OpenIdConnectHandler(options, logger, htmlEncoder, encoder)
{
    protected override Task<HandleRequestResult> GetUserInformationAsync(
        OpenIdConnectMessage message,
        JwtSecurityToken jwt,
        ClaimsPrincipal principal,
        AuthenticationProperties properties) => mesh.Access.Admits(principal)
        ? Task.FromResult(HandleRequestResult.Success(new AuthenticationTicket(principal, properties, Scheme.Name)))
        : base.GetUserInformationAsync(message, jwt, principal, properties);
}
