using EnergyMesh.Contracts;
using EnergyMesh.Import;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Studies;

/// <summary>Reads and writes the JSON files that people edit. It reads the instances of pglib-uc too.</summary>
public static class StudyFile
{
    public const int MaxBytes = InputFile.MaxBytes;

    /// <summary>Reads a study from the user's own machine, with the tables and results that it names.</summary>
    /// <exception cref="InvalidInputException">A file cannot be read, or does not hold what it should.</exception>
    public static Task<Study> ReadAsync(string path, CancellationToken cancellation = default) =>
        ReadAsync(path, _ => { }, cancellation);

    /// <summary>The same, with a note on each thing that was assumed of a table or done to a column.</summary>
    /// <exception cref="InvalidInputException">A file cannot be read, or does not hold what it should.</exception>
    public static async Task<Study> ReadAsync(string path, Action<string> note, CancellationToken cancellation)
    {
        var text = await ReadTextAsync(path, cancellation);
        if (PglibFile.TryRead(text) is { } instance)
        {
            return instance;
        }

        var (study, folder) = (new Study(), Path.GetDirectoryName(path) ?? "");
        var columns = new StudyColumns(study, folder, note);
        await MessageJson.MergeAsync(
            study,
            text,
            references => columns.ReadAsync(references, cancellation),
            result => ReadTextAsync(Path.Combine(folder, result), cancellation));
        return study;
    }

    /// <summary>Reads to the end of a stream, such as an upload. A study that names a table is refused.</summary>
    /// <exception cref="InvalidInputException">The stream is too long, or does not hold a study.</exception>
    public static async Task<Study> ReadAsync(Stream stream, CancellationToken cancellation = default) =>
        Parse(await InputFile.ReadAsync(stream, cancellation));

    /// <summary>Reads a file's content, in UTF-8, UTF-16 or UTF-32.</summary>
    /// <exception cref="InvalidInputException">The content is too long, or does not hold a study.</exception>
    public static Study Parse(ReadOnlyMemory<byte> content)
    {
        RequireSize(content.Length);
        var text = TextEncodings.Narrow(content);
        if (PglibFile.TryRead(text) is not { } study)
        {
            MessageJson.Merge(study = new Study(), text);
        }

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

    private static async Task<ReadOnlyMemory<byte>> ReadTextAsync(string path, CancellationToken cancellation)
    {
        var content = await InputFile.ReadAsync(path, cancellation);
        RequireSize(content.Length);
        return TextEncodings.Narrow(content);
    }
}
