using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Storage;

/// <summary>All that differs between SQLite and PostgreSQL.</summary>
internal interface IBackend : IDisposable
{
    /// <summary>Where the tables are, in words that hold no secret.</summary>
    string Place { get; }

    DbContextOptionsBuilder Configure(DbContextOptionsBuilder builder);

    /// <summary>Migrates while no other process can.</summary>
    Task OpenAsync(MeshContext context, Func<Task> migrate);

    /// <summary>Writes in a transaction, after all earlier writes of the subject.</summary>
    Task WriteAsync(MeshContext context, string subject, Func<Task> write);

    /// <summary>Makes sure that the announcements of other processes are heard.</summary>
    void Listen();

    /// <summary>Whether the error comes from the database or the way to it.</summary>
    bool IsFault(Exception error);

    /// <summary>Whether the same statement may succeed later.</summary>
    bool IsOutage(Exception error);
}
