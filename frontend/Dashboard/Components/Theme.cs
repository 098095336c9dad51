using MudBlazor;

namespace EnergyMesh.Dashboard.Components;

internal static class Theme
{
    /// <summary>Blue for good and amber for caution, in the system's own font, so that none is fetched.</summary>
    public static MudTheme House { get; } = new()
    {
        PaletteLight = new PaletteLight
        {
            Primary = "#1565a8",
            Warning = "#9a5200",
            Error = "#b3261e",
            Background = "#f4f6f9",
            TextPrimary = "#1c2430",
            TextSecondary = "#556070",
            LinesDefault = "#dfe4ea",
        },
        PaletteDark = new PaletteDark
        {
            Primary = "#6cb4f0",
            PrimaryContrastText = "#0d1724",
            Warning = "#f2b25c",
            Error = "#ff9c94",
            Background = "#12171f",
            Surface = "#1b222d",
            TextPrimary = "#e6eaf0",
            TextSecondary = "#a3adbb",
            LinesDefault = "#303a48",
        },
        LayoutProperties = new() { DefaultBorderRadius = "8px" },
        Typography = new()
        {
            Default = new DefaultTypography { FontFamily = ["system-ui", "sans-serif"], FontSize = "0.9375rem" },
            Button = new ButtonTypography { TextTransform = "none", FontWeight = "600" },
        },
    };
}
