namespace EnergyMesh.Probability.Engine;

/// <summary>Which limits a <see cref="SimultaneousBand"/> has.</summary>
public enum BandSides
{
    /// <summary>Both, equally far from the mean.</summary>
    Both,

    /// <summary>A floor that no component falls below.</summary>
    Lower,

    /// <summary>A ceiling that no component rises above.</summary>
    Upper,
}
