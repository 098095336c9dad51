namespace EnergyMesh.Hosting;

/// <summary>Where tables are kept. A class, since a record would print the password.</summary>
public sealed class DatabaseOptions
{
    /// <summary>A PostgreSQL connection string. Without one, each service has a SQLite file of its own.</summary>
    public string? ConnectionString { get; init; }
}
