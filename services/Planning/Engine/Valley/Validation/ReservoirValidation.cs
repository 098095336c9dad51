using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using Google.Protobuf.Collections;
using static EnergyMesh.Planning.Engine.Valley.ValleyChecks;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>Checks each reservoir: its limits, its outlet and its water values.</summary>
internal sealed class ReservoirValidation(HydroValleyStudy study, Violations violations)
{
    public void Check()
    {
        foreach (var (i, reservoir) in study.Reservoirs.Index())
        {
            CheckReservoir($"reservoirs[{i}]", reservoir);
        }
    }

    private void CheckReservoir(string path, ValleyReservoir reservoir)
    {
        violations.RequiredNumber(
            $"{path}.initialVolumeM3", reservoir.HasInitialVolumeM3, reservoir.SnappedInitialVolumeM3(), Volume);
        var (least, most) = (reservoir.MinVolumeM3, reservoir.MaxVolumeM3);
        var hasLimits = violations.Require(most.Count > 0, $"{path}.maxVolumeM3", "is missing.")
            && Series($"{path}.maxVolumeM3", most, Volume)
            && (least.Count == 0 || Series($"{path}.minVolumeM3", least, Volume));
        for (var t = 0; hasLimits && t < study.PeriodCount; t++)
        {
            var floor = least.ElementAtOrDefault(t);
            hasLimits = violations.Require(
                floor <= most[t],
                $"{path}.minVolumeM3[{t}]",
                $"is {floor}, above {path}.maxVolumeM3[{t}], which is {most[t]}.");
        }

        if (reservoir.InflowM3PerS.Count > 0)
        {
            Series($"{path}.inflowM3PerS", reservoir.InflowM3PerS, Flow with { Lower = -Flow.Upper });
        }

        violations.Number($"{path}.maxSpillM3PerS", reservoir.MaxSpillM3PerS, Flow);
        CheckOutlet(path, reservoir);
        CheckWaterValues($"{path}.waterValues", reservoir.WaterValues);
    }

    private void CheckOutlet(string path, ValleyReservoir reservoir)
    {
        if (reservoir.Downstream != "")
        {
            violations.Reservoir($"{path}.downstream", study, reservoir.Downstream);
        }

        var (field, recent) = ($"{path}.recentReleaseM3PerS", reservoir.RecentReleaseM3PerS);
        if (violations.Number($"{path}.delayHours", reservoir.DelayHours, new Interval(0, 744))
            && violations.Numbers(field, study.SnappedRecentReleases(reservoir), Flow))
        {
            var count = study.PeriodsIn(reservoir.DelayHours);
            violations.Require(
                recent.Count <= 1 || recent.Count == count,
                field,
                $"has {recent.Count} values; it must have one, or one for each of the {count} periods that "
                + $"{path}.delayHours ({reservoir.DelayHours}) reaches back into.");
        }
    }

    private void CheckWaterValues(string field, RepeatedField<WaterValue> values)
    {
        var isSound = violations.Size(field, values.Count, 0, MaxPoints, "values");
        for (var k = 0; isSound && k < values.Count; k++)
        {
            var (path, value, before) = ($"{field}[{k}]", values[k], values.ElementAtOrDefault(k - 1));
            var volumes = Above(before?.AboveM3, $"{field}[{k - 1}].aboveM3", Volume);
            isSound = violations.Number($"{path}.aboveM3", value.AboveM3, volumes)
                && violations.RequiredNumber($"{path}.valuePerM3", value.HasValuePerM3, value.ValuePerM3, Price)
                && violations.Require(
                    !(value.ValuePerM3 > before?.ValuePerM3),
                    $"{path}.valuePerM3",
                    $"is {value.ValuePerM3}, above {field}[{k - 1}].valuePerM3 ({before?.ValuePerM3}); a fuller "
                    + "reservoir must not make water dearer.");
        }
    }

    // A study file repeats one number to its longest list, which may be the trend of a fit that outlasts the plan.
    private bool Series(string field, RepeatedField<double> values, Interval allowed) =>
        values.Count > study.PeriodCount && values.All(values[0].Equals)
            ? violations.Numbers(field, values, allowed)
            : violations.Series(field, values, allowed, "pricePerMwh", study.PeriodCount);
}
