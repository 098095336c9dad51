using System.Drawing;

namespace EnergyMesh.Dashboard.Charts;

/// <summary>Colours that read on light and on dark, and that do not set red against green.</summary>
internal sealed record Ink(string Solid)
{
    /// <summary>What the plan decides.</summary>
    public static Ink Plan { get; } = new("#2b83cf");

    /// <summary>What it is set against: prices, failures, a rival plan.</summary>
    public static Ink Contrast { get; } = new("#dd7a0b");

    /// <summary>What is given: demand and limits.</summary>
    public static Ink Given { get; } = new("#7b8494");

    /// <summary>A line over areas of many colours. The style sheet turns it light in the dark theme.</summary>
    public static Ink Foreground { get; } = new("#1c2430");

    public string Faded(double opacity)
    {
        var colour = ColorTranslator.FromHtml(Solid);
        return $"rgba({colour.R},{colour.G},{colour.B},{opacity})";
    }
}
