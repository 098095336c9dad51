using System.Text;
using EnergyMesh.Dashboard.Charts;
using Google.Protobuf.WellKnownTypes;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using NodaTime;

namespace EnergyMesh.Dashboard;

/// <summary>What only the user's browser knows or can do. The other half is <c>wwwroot/dashboard.js</c>.</summary>
internal sealed class Browser(IJSRuntime script)
{
    private DateTimeZone zone = DateTimeZone.Utc;

    public bool IsDark { get; private set; }

    public async Task LoadPreferencesAsync()
    {
        IsDark = await script.InvokeAsync<bool>("energyMesh.prefersDark");
        var name = await script.InvokeAsync<string>("energyMesh.timeZone");
        zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(name) ?? DateTimeZone.Utc;
    }

    public async Task ToggleThemeAsync()
    {
        IsDark = !IsDark;
        await script.InvokeVoidAsync("energyMesh.rememberTheme", IsDark);
    }

    /// <summary>A time on the user's own clock.</summary>
    public string Clock(Timestamp time) =>
        $"{Instant.FromDateTimeOffset(time.ToDateTimeOffset()).InZone(zone):d MMM uuuu, HH:mm}";

    /// <summary>Ends when the chart is drawn, or its place has left the page.</summary>
    public async Task DrawAsync(ElementReference canvas, Chart chart) =>
        await script.InvokeVoidAsync("energyMesh.draw", CancellationToken.None, canvas, PlotlyJson.Of(chart));

    public async Task SaveAsync(string fileName, string text)
    {
        using var content = new DotNetStreamReference(new MemoryStream(Encoding.UTF8.GetBytes(text)));
        await script.InvokeVoidAsync("energyMesh.save", fileName, content);
    }

    /// <summary>Keeps text in the browser, where it outlives a reload, unless the browser blocks site data.</summary>
    public async Task RememberAsync(string key, string text) =>
        await script.InvokeVoidAsync("energyMesh.remember", key, text);

    public async Task<string?> RecallAsync(string key) => await script.InvokeAsync<string?>("energyMesh.recall", key);

    public async Task FocusPageAsync() => await script.InvokeVoidAsync("energyMesh.focusPage");

    public async Task FocusFirstErrorAsync() => await script.InvokeVoidAsync("energyMesh.focusFirstError");
}
