namespace EnergyMesh.Dashboard.Kinds;

/// <summary>A heading of the home page, with the questions under it.</summary>
internal sealed record Topic(string Title)
{
    public static Topic Market { get; } = new("Sell, nominate and hedge");

    public static Topic Plants { get; } = new("Schedule your plants");

    public static Topic Choices { get; } = new("Choose sites and strategies");

    public static Topic Inputs { get; } = new("Forecast and prepare inputs");

    public static Topic Chances { get; } = new("Work out a chance");

    public static IReadOnlyList<Topic> All { get; } = [Market, Plants, Choices, Inputs, Chances];

    public IEnumerable<KindView> Views => KindView.All.Where(view => view.Topic == this && view.IsOnHomePage);
}
