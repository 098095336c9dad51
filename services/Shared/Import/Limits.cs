using EnergyMesh.Contracts;

namespace EnergyMesh.Import;

/// <summary>The sizes that cost time or memory.</summary>
public static class Limits
{
    public const int FileBytes = MeshChannel.MaxMessageBytes;
    public const int UnpackedBytes = 256 << 20;
    public const int Periods = 2_000_000;
    public const int Rows = Periods + 100_000;
    public const int Columns = 2_000;
    public const int Cells = 25_000_000;
    public const int Sheets = 200;
}
