using EnergyMesh.Common.V1;

namespace EnergyMesh.Contracts;

public static class ReportExtensions
{
    /// <summary>Notes that a field was left out, and returns the value used in its place.</summary>
    public static T Default<T>(this Report report, string field, T value)
    {
        report.AppliedDefaults.Add(new AppliedDefault { Field = field, Value = $"{value}" });
        return value;
    }
}
