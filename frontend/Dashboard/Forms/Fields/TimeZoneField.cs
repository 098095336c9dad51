using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using NodaTime;

namespace EnergyMesh.Dashboard.Forms;

internal sealed class TimeZoneField : TextField
{
    public TimeZoneField()
        : base("timeZone", "Time zone", "An IANA name, such as Europe/Berlin.")
    {
        IfEmpty = "UTC";
        Suggestions = DateTimeZoneProviders.Tzdb.Ids;
    }

    internal override void Write(string text, Study study) => study.TimeZone = Timeline.FindZone(text.Trim()).Id;
}
