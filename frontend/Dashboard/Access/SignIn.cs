using System.Security.Claims;
using EnergyMesh.Hosting;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Dashboard.Access;

/// <summary>Who may see the pages: whoever has an API key, or is vouched for by the OpenID Connect provider.</summary>
internal sealed class SignIn
{
    private const string KeyClaim = "energymesh:key";

    private readonly AccessOptions access;
    private readonly KeyRing keys;

    /// <exception cref="InvalidOperationException">The pages would be a way around the API's guard.</exception>
    public SignIn(MeshOptions options)
    {
        access = options.Access;
        keys = new KeyRing(access.KeyList);
        if (!IsRequired && (!options.IsLoopback || access.JwtAuthority is not null))
        {
            throw new InvalidOperationException(
                "The dashboard needs a sign-in here. Set Access:ApiKeys, or Access:OidcAuthority and OidcClientId.");
        }
    }

    public bool TakesKeys => access.KeyList.Count > 0;

    public bool HasProvider => access.OidcAuthority is not null;

    public bool IsRequired => TakesKeys || HasProvider;

    public void Register(IServiceCollection services)
    {
        services.AddSingleton(this);
        if (IsRequired)
        {
            var schemes = services.AddAuthorization()
                .AddAuthentication(CookieAuthenticationDefaults.AuthenticationScheme)
                .AddCookie(Configure);
            if (HasProvider)
            {
                new ProviderSignIn(access).Register(schemes);
            }
        }
    }

    public ClaimsPrincipal? HolderOf(string key) => keys.Has(key)
        ? new ClaimsPrincipal(new ClaimsIdentity([new Claim(KeyClaim, KeyRing.Fingerprint(key))], "Key"))
        : null;

    private void Configure(CookieAuthenticationOptions cookie)
    {
        cookie.Cookie.Name = "energymesh";
        cookie.LoginPath = SignInRoutes.Page;
        cookie.ReturnUrlParameter = "next";
        cookie.ExpireTimeSpan = TimeSpan.FromHours(12);
        cookie.SlidingExpiration = false;
        cookie.Events.OnValidatePrincipal = context =>
        {
            if (!IsStillAdmitted(context.Principal!))
            {
                context.RejectPrincipal();
            }

            return Task.CompletedTask;
        };
    }

    // Taking a key out of the settings signs out whoever came in with it.
    private bool IsStillAdmitted(ClaimsPrincipal user) => user.FindFirstValue(KeyClaim) is { } fingerprint
        ? keys.HasFingerprint(fingerprint)
        : HasProvider && access.Admits(user);
}
