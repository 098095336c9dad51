using EnergyMesh.Contracts;

namespace EnergyMesh.Studies;

/// <summary>
/// Reads content whose length may be unknown, as a pipe's is. It stops just past the limit, so the caller refuses
/// anything longer than <see cref="MaxBytes"/>.
/// </summary>
public static class InputFile
{
    public const int MaxBytes = MeshChannel.MaxMessageBytes;

    /// <exception cref="InvalidInputException">The file cannot be read.</exception>
    public static async Task<ReadOnlyMemory<byte>> ReadAsync(string path, CancellationToken cancellation)
    {
        if (Directory.Exists(path))
        {
            throw new InvalidInputException("", $"{path} is a folder; give a file.");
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

    public static async Task<ReadOnlyMemory<byte>> ReadAsync(Stream stream, CancellationToken cancellation)
    {
        using var content = new MemoryStream(stream.CanSeek ? (int)Math.Min(stream.Length, MaxBytes) : 0);
        var chunk = new byte[1 << 16];
        int count;
        while (content.Length <= MaxBytes && (count = await stream.ReadAsync(chunk, cancellation)) > 0)
        {
            content.Write(chunk, 0, count);
        }

        return content.GetBuffer().AsMemory(0, (int)content.Length);
    }
}
