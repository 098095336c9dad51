using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Studies;

/// <summary>Reads and writes the JSON files that people edit.</summary>
public static class StudyFile
{
    public const int MaxBytes = MeshChannel.MaxMessageBytes;

    /// <exception cref="InvalidInputException">The file cannot be read, or does not hold a study.</exception>
    public static async Task<Study> ReadAsync(string path, CancellationToken cancellation = default)
    {
        if (Directory.Exists(path))
        {
            throw new InvalidInputException("", $"{path} is a folder; give a study file.");
        }

        try
        {
            await using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return await ReadAsync(file, cancellation);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InvalidInputException("", $"The file \"{path}\" does not exist.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException("", $"The file \"{path}\" cannot be read: {error.Message}");
        }
    }

    /// <summary>Reads to the end of a stream, such as an upload or a pipe, whose length may be unknown.</summary>
    /// <exception cref="InvalidInputException">The stream is too long, or does not hold a study.</exception>
    public static async Task<Study> ReadAsync(Stream stream, CancellationToken cancellation = default)
    {
        using var content = new MemoryStream();
        var chunk = new byte[1 << 16];
        int count;
        while (content.Length <= MaxBytes && (count = await stream.ReadAsync(chunk, cancellation)) > 0)
        {
            content.Write(chunk, 0, count);
        }

        return Parse(content.GetBuffer().AsMemory(0, (int)content.Length));
    }

    /// <summary>Reads a file's content, in UTF-8, UTF-16 or UTF-32.</summary>
    /// <exception cref="InvalidInputException">The content is too long, or does not hold a study.</exception>
    public static Study Parse(ReadOnlyMemory<byte> content)
    {
        RequireSize(content.Length);
        var study = new Study();
        MessageJson.Merge(study, Unicode.ToUtf8(content));
        return study;
    }

    /// <summary>Refuses a file by its length, before any of it is read.</summary>
    /// <exception cref="InvalidInputException">The length is over <see cref="MaxBytes"/>.</exception>
    public static void RequireSize(long byteCount)
    {
        if (byteCount > MaxBytes)
        {
            throw new InvalidInputException("", $"The file is over {MaxBytes >> 20} MB, the limit for a study.");
        }
    }

    /// <summary>The study as a file to edit: indented, with lists of numbers in rows of twelve.</summary>
    public static string Format(Study study) => EditableJson.Format(study);
}
