using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace EnergyMesh.Dashboard.Access;

/// <summary>Signing in and out. These forms need no antiforgery token, since the host refuses other origins.</summary>
internal static class SignInRoutes
{
    public const string Page = "/sign-in";

    public static void Map(IEndpointRouteBuilder app, SignIn signIn)
    {
        var routes = app.MapGroup("").AllowAnonymous().DisableAntiforgery()
            .WithMetadata(new RequestSizeLimitAttribute(16 * 1024));
        routes.MapGet(Page, (string? next, string? fault) =>
            Show(next, Enum.TryParse<SignInFault>(fault, out var known) ? known : null));
        routes.MapPost(Page, ([FromForm] string? key, [FromForm] string? next) =>
            signIn.HolderOf(key?.Trim() ?? "") is { } holder
                ? Results.SignIn(holder, new AuthenticationProperties { RedirectUri = Local(next) })
                : Show(next, SignInFault.Key));
        routes.MapPost("/sign-out", async (HttpContext context, CancellationToken _) =>
        {
            await context.SignOutAsync();
            return Results.Redirect(Page);
        });
        if (signIn.HasProvider)
        {
            routes.MapGet($"{Page}/provider", AskProviderAsync);
        }
    }

    public static string Failed(SignInFault fault, string? next) =>
        $"{Page}?fault={fault}&next={Uri.EscapeDataString(Local(next))}";

    private static RazorComponentResult<SignInPage> Show(string? next, SignInFault? fault) =>
        new(new Dictionary<string, object?> { ["Next"] = Local(next), ["Fault"] = fault });

    private static async Task AskProviderAsync(HttpContext context, string? next)
    {
        try
        {
            await context.ChallengeAsync(
                OpenIdConnectDefaults.AuthenticationScheme, new AuthenticationProperties { RedirectUri = Local(next) });
        }
        catch (Exception error) when (!context.RequestAborted.IsCancellationRequested)
        {
            // A provider that takes pushed authorization requests checks the client's secret as early as this.
            ProviderFaults.Report(context, error, next);
        }
    }

    // A link to the sign-in page must not be able to send people on to another site.
    private static string Local(string? next) =>
        RedirectHttpResult.IsLocalUrl(next) && next[0] == '/' && next.All(char.IsAscii) ? next : "/";
}
