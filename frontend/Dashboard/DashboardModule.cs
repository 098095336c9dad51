using System.Reflection;
using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Components;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Models;
using EnergyMesh.Dashboard.Runs;
using EnergyMesh.Dashboard.Sessions;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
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
        builder.Services.AddMeshClient<ControlService.ControlServiceClient>("Control").AddSingleton<SessionsGateway>();
        builder.Services.AddMeshClient<ModelService.ModelServiceClient>("Forecasting").AddSingleton<ModelsGateway>();
        builder.Services.AddScoped<Drafts>().AddScoped<Replays>().AddScoped<Browser>().AddMudServices();

        // A message over the limit closes the page's connection. In JSON a character takes up to six bytes.
        builder.Services.AddRazorComponents().AddInteractiveServerComponents()
            .AddHubOptions(hub => hub.MaximumReceiveMessageSize = 8 * PastedCells.MaxLength);
        KeepKeysWithTheData(builder);
    }

    public void Map(WebApplication app)
    {
        app.UseStatusCodePages(ShowNotFoundPage);
        app.UseAntiforgery();
        app.MapStaticAssets();
        app.MapRazorComponents<App>().AddInteractiveServerRenderMode();
        Downloads.Map(app);
    }

    // Blazor signs the state that it sends to the browser. Its keys would otherwise go to the user's home folder.
    private static void KeepKeysWithTheData(WebApplicationBuilder builder)
    {
        builder.Services.AddDataProtection().SetApplicationName("EnergyMesh");
        builder.Services.AddOptions<KeyManagementOptions>().Configure<MeshOptions, ILoggerFactory>((keys, mesh, logs) =>
            keys.XmlRepository = new FileSystemXmlRepository(new(Path.Combine(mesh.DataDir, "dashboard-keys")), logs));

        // Neither is a fault: the keys guard no secret, and a cookie left by another data folder is simply replaced.
        builder.Logging
            .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
            .AddFilter("Microsoft.AspNetCore.Antiforgery", LogLevel.Critical);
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
