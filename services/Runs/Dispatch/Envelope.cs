using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using NodaTime;

namespace EnergyMesh.Runs.Dispatch;

/// <summary>What the studies and results of all kinds have in common.</summary>
internal static class Envelope
{
    private const int LongestName = 200;

    // Far from the ends of the calendar, so that the periods after the start have time stamps too.
    private const int FirstYear = 1900;
    private const int LastYear = 2199;

    /// <exception cref="InvalidInputException">A field outside the kind is wrong, or there is no kind.</exception>
    public static void Check(Study study)
    {
        var violations = new Violations();
        var nameLength = study.Name.EnumerateRunes().Count();
        violations.Require(
            nameLength <= LongestName, "name", $"has {nameLength} characters; it may have at most {LongestName}.");
        violations.Require(
            study.Start is null || IsInRange(study.Start),
            "start",
            $"must be a time in the years {FirstYear} to {LastYear}.");
        violations.Require(
            study.TimeZone.Length == 0 || IsZone(study.TimeZone),
            "timeZone",
            $"is \"{Violations.Excerpt(study.TimeZone)}\"; it must be an IANA time zone, such as Europe/Berlin.");
        if (study.KindCase == Study.KindOneofCase.None)
        {
            var kinds = string.Join(", ", Kinds(study).Fields.Select(kind => kind.JsonName));
            violations.Add("", $"The study has nothing to solve; it must have one of {kinds}.");
        }

        violations.ThrowIfAny();
    }

    /// <summary>The kind's JSON key, such as "hydroWind".</summary>
    public static string KindOf(Study study) => Kinds(study).Accessor.GetCaseFieldDescriptor(study).JsonName;

    public static Report? ReportOf(StudyResult result) =>
        Kinds(result).Accessor.GetCaseFieldDescriptor(result)?.Accessor.GetValue(result) is IMessage answer
            ? (Report?)answer.Descriptor.FindFieldByName("report").Accessor.GetValue(answer)
            : null;

    private static OneofDescriptor Kinds(IMessage message) =>
        message.Descriptor.Oneofs.Single(oneof => oneof.Name == "kind");

    private static bool IsZone(string id) => DateTimeZoneProviders.Tzdb.Ids.Contains(id);

    private static bool IsInRange(Timestamp start) =>
        start.Nanos is >= 0 and < 1_000_000_000
        && start.Seconds >= Instant.FromUtc(FirstYear, 1, 1, 0, 0).ToUnixTimeSeconds()
        && start.Seconds < Instant.FromUtc(LastYear + 1, 1, 1, 0, 0).ToUnixTimeSeconds();
}
