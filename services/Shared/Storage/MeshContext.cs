using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace EnergyMesh.Storage;

/// <summary>The tables of one service. A change to them needs a migration; see docs/storage.md.</summary>
public abstract class MeshContext(DbContextOptions options) : DbContext(options)
{
    internal List<string> Announcements { get; } = [];

    /// <summary>Wakes the subject's subscribers in every replica, if and when this write commits.</summary>
    public void Announce(params ReadOnlySpan<string> subjects) => Announcements.AddRange(subjects);

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder) =>
        configurationBuilder.Properties<string>().HaveConversion<EscapedText>();

    /// <summary>PostgreSQL takes no NUL in text, not even to compare with. It is kept as \0, and \ as \\.</summary>
    private sealed class EscapedText() : ValueConverter<string, string>(text => Escape(text), kept => Unescape(kept))
    {
        private static string Escape(string text) => text.Replace(@"\", @"\\").Replace("\0", @"\0");

        private static string Unescape(string kept) =>
            string.Join('\\', kept.Split(@"\\").Select(part => part.Replace(@"\0", "\0")));
    }
}
