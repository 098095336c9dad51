using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.V1;
using Google.Protobuf.Reflection;

namespace EnergyMesh.Runs.Dispatch;

/// <summary>What the studies and results of all kinds have in common.</summary>
internal static class Envelope
{
    private static OneofDescriptor Kinds => Study.Descriptor.Oneofs[0];

    /// <exception cref="InvalidInputException">A field outside the kind is wrong, or there is no kind.</exception>
    public static void Check(Study study)
    {
        var violations = new Violations();
        Labels.Check(violations, study.Name, study.Start, study.TimeZone);
        if (study.KindCase == Study.KindOneofCase.None)
        {
            var kinds = string.Join(", ", Kinds.Fields.Select(kind => kind.JsonName));
            violations.Add("", $"The study has nothing to solve; it must have one of {kinds}.");
        }

        violations.ThrowIfAny();
    }

    /// <summary>The kind's JSON key, such as "hydroWind".</summary>
    public static string KindOf(Study study) => Kinds.Accessor.GetCaseFieldDescriptor(study).JsonName;

    public static Report? ReportOf(StudyResult result) => Oneofs.Unwrap(result) is { } answer
        ? (Report?)answer.Descriptor.FindFieldByName("report").Accessor.GetValue(answer)
        : null;
}
