using System.Reflection;
using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Access;
using EnergyMesh.Dashboard.Comparing;
using EnergyMesh.Dashboard.Components;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Models;
using EnergyMesh.Dashboard.Runs;
using EnergyMesh.Dashboard.Sessions;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.V1;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using MudBlazor.Services;

namespace EnergyMesh.Dashboard;

/// <summary>The web pages. They reach the rest of EnergyMesh only as a gRPC client.</summary>
/// <param name="program">
/// The program whose build gathered the scripts and styles, with the Web SDK and <c>RequiresAspNetWebAssets</c>. It
/// need not be the one that was started.
/// </param>
public sealed class DashboardModule(Assembly program) : IMeshModule
{
    public string Name => "Dashboard";

    public void Register(WebApplicationBuilder builder)
    {
        builder.Environment.ApplicationName = program.GetName().Name!;
        builder.WebHost.UseStaticWebAssets();
        builder.Services.AddMeshClient<RunService.RunServiceClient>("Runs").AddSingleton<RunsGateway>();
        builder.Services.AddMeshClient<StatusService.StatusServiceClient>("Runs");
        builder.Services.AddMeshClient<ControlService.ControlServiceClient>("Control").AddSingleton<SessionsGateway>();
        builder.Services.AddMeshClient<ModelService.ModelServiceClient>("Forecasting").AddSingleton<ModelsGateway>();
        builder.Services.AddScoped<Drafts>().AddScoped<Replays>().AddScoped<Selection>().AddTransient<Submission>();
        builder.Services.AddScoped<Browser>().AddMudServices();

        // A message over the limit closes the page's connection. In JSON a character takes up to six bytes.
        builder.Services.AddRazorComponents().AddInteractiveServerComponents()
            .AddHubOptions(hub => hub.MaximumReceiveMessageSize = 8 * PastedCells.MaxLength);

        var options = builder.Options();
        if (options.HttpPort is null)
        {
            throw new InvalidOperationException("The pages have no port. Give --HttpPort N.");
        }

        CookieKeys.Register(builder, options);
        new SignIn(options).Register(builder.Services);
    }

    public void Map(WebApplication app)
    {
        var signIn = app.Services.GetRequiredService<SignIn>();
        app.UseStatusCodePages(ShowNotFoundPage);
        if (signIn.IsRequired)
        {
            app.UseAuthentication().UseAuthorization();
            SignInRoutes.Map(app, signIn);
        }

        app.UseAntiforgery();
        app.MapStaticAssets().AllowAnonymous();
        var pages = app.MapRazorComponents<App>().AddInteractiveServerRenderMode();
        object guard = signIn.IsRequired ? new AuthorizeAttribute() : new AllowAnonymousAttribute();
        pages.WithMetadata(guard);
        Downloads.Map(app.MapGroup("").WithMetadata(guard));
    }

    // Only for people. A program that calls the JSON API on the same port keeps its 404.
    private static Task ShowNotFoundPage(StatusCodeContext status)
    {
        var (request, response) = (status.HttpContext.Request, status.HttpContext.Response);
        if (response.StatusCode == StatusCodes.Status404NotFound && $"{request.Headers.Accept}".Contains("text/html"))
        {
            response.Redirect("/not-found");
        }

        return Task.CompletedTask;
    }
}
