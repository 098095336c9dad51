using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Studies;

/// <summary>
/// The fields that say when a group of lists is: period_hours, and history_start or else the study's start. They are
/// found by name, so a new kind of study needs no code here.
/// </summary>
/// <param name="study">The study.</param>
/// <param name="owner">Its kind, or a message within it that holds a history of its own.</param>
internal sealed class StudyClock(Study study, IMessage owner)
{
    private readonly FieldDescriptor? period = owner.Descriptor.FindFieldByName("period_hours");
    private readonly FieldDescriptor? historyStart = owner.Descriptor.FindFieldByName("history_start");

    /// <summary>Whether the lists are measurements, which may have gaps and so can be lined up by padding.</summary>
    public bool IsHistory => historyStart is not null || owner is PowerCurveFitStudy || owner != KindOf(study);

    /// <summary>A history without a period of its own has the plan's. 0 if there is none, or no valid one.</summary>
    public double PeriodHours => HoursOf(owner) is > 0 and var own ? own : HoursOf(KindOf(study));

    public Timestamp? Start => IsPlan ? study.Start : (Timestamp?)historyStart?.Accessor.GetValue(owner);

    /// <summary>Whether days are counted from its start, which should then be a midnight.</summary>
    public bool CountsDays => owner is ForecastTrainingStudy;

    private bool IsPlan => !IsHistory && period is not null && owner.Descriptor.FindFieldByName("first_day") is null;

    public static bool HasHistoryStart(MessageDescriptor type) => type.FindFieldByName("history_start") is not null;

    public static IMessage KindOf(Study study) =>
        (IMessage?)Study.Descriptor.FindFieldByNumber((int)study.KindCase)?.Accessor.GetValue(study) ?? study;

    public void FillPeriod(double hours)
    {
        // A length that the service is going to refuse is left for it to name.
        if (PeriodHours == 0 && period?.Accessor.GetValue(owner) is 0.0)
        {
            period.Accessor.SetValue(owner, hours);
        }
    }

    /// <summary>Daily and weekly rhythms follow the local clock.</summary>
    public void FillProfileZone()
    {
        if (owner is SeasonalFitStudy { ProfileTimeZone: "" } fit)
        {
            fit.ProfileTimeZone = study.TimeZone;
        }
    }

    public void FillStart(Timestamp start)
    {
        if (IsPlan)
        {
            study.Start ??= start;
        }
        else
        {
            historyStart?.Accessor.SetValue(owner, Start ?? start);
        }
    }

    private static double HoursOf(IMessage message) =>
        message.Descriptor.FindFieldByName("period_hours")?.Accessor.GetValue(message)
            is double hours and >= 1.0 / 3600 and <= 366 * 24
            ? hours
            : 0;
}
