namespace EnergyMesh.Dashboard.Charts;

/// <summary>Something drawn on a card, under a title and a caption.</summary>
public abstract class Exhibit
{
    private protected Exhibit(string id, string title, string caption)
    {
        Id = id;
        Title = title;
        Caption = caption;
    }

    internal string Id { get; }

    internal string Title { get; }

    /// <summary>What it shows, in words. It stands in for the picture in a screen reader.</summary>
    internal string Caption { get; }

    /// <summary>Whether it takes a whole row.</summary>
    internal bool IsWide { get; init; }
}
