using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Hosting;

/// <summary>Puts the guards in front of everything that a process serves.</summary>
internal static partial class MeshAccess
{
    public static void AddAccess(this IServiceCollection services, MeshOptions options)
    {
        if (!options.IsLoopback && !HasCredentials(options))
        {
            throw new InvalidOperationException(
                $"Address is {options.Address}, which other machines can reach, so it needs authentication. "
                + "Set ENERGYMESH_Access__ApiKeys, or Access:JwtAuthority and Access:JwtAudience.");
        }

        if (options.Access.JwtAuthority is { } authority)
        {
            // AddAuthentication would also write keys for cookies to the home folder, which a service has no use for.
            services.AddAuthenticationCore().AddWebEncoders().TryAddSingleton(TimeProvider.System);
            services.TryAddSingleton<IAuthenticationConfigurationProvider, NoConfiguration>();
            new AuthenticationBuilder(services).AddJwtBearer(jwt =>
            {
                jwt.Authority = authority.AbsoluteUri;
                jwt.Audience = options.Access.JwtAudience;
                jwt.RequireHttpsMetadata = !authority.IsLoopback;
                jwt.MapInboundClaims = false;
            });
        }
    }

    public static void UseAccess(this WebApplication app, MeshOptions options)
    {
        if (options.Access.BehindProxy)
        {
            // A proxy's address changes with its pod. Whoever forges this header spoils only their own redirects.
            var forwarded = new ForwardedHeadersOptions { ForwardedHeaders = ForwardedHeaders.XForwardedProto };
            forwarded.KnownIPNetworks.Clear();
            forwarded.KnownProxies.Clear();
            app.UseForwardedHeaders(forwarded);
        }
        else if (!options.IsLoopback && options.Tls.CertificateFile is null && options.Dapr.AppToken is null)
        {
            LogPlainText(app.Logger, options.Address);
        }

        app.UseMiddleware<OriginGuard>();
        if (HasCredentials(options))
        {
            app.UseMiddleware<CallerGuard>();
        }
    }

    private static bool HasCredentials(MeshOptions options) =>
        options.Access is { KeyList.Count: > 0 } or { JwtAuthority: not null } or { OidcAuthority: not null }
        || options.Dapr.AppToken is [_, ..];

    [LoggerMessage(LogLevel.Warning, "{Address} has no TLS. Set Tls:CertificateFile, or Access:BehindProxy.")]
    private static partial void LogPlainText(ILogger logger, string address);

    private sealed class NoConfiguration : IAuthenticationConfigurationProvider
    {
        public IConfiguration AuthenticationConfiguration { get; } = new ConfigurationBuilder().Build();
    }
}
