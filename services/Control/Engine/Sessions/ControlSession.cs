using EnergyMesh.Control.V1;
using EnergyMesh.Firming;
using EnergyMesh.Optimization;
using Google.Protobuf;

namespace EnergyMesh.Control.Engine.Sessions;

/// <summary>
/// A day under control. Every measurement gets a set-point, however bad it is. A step changes nothing here: its caller
/// stores the new decisions, and only then goes on from them.
/// </summary>
/// <param name="Operator">The controller on the latest forecast.</param>
/// <param name="Decisions">One for each period so far, in order.</param>
public sealed record ControlSession(PlantOperator Operator, IReadOnlyList<Decision> Decisions)
{
    private FirmingDay Day => Operator.Day;

    /// <returns>The answer, and the decisions so far with any that the measurement adds.</returns>
    public (SetPoint Answer, ControlSession Next) Step(Measurement measurement)
    {
        var t = measurement.Period;
        if (!measurement.HasPeriod || t < 0 || t >= Day.PeriodCount)
        {
            return (Unplaced(measurement), this);
        }

        if (t < Decisions.Count)
        {
            return IsRepeat(measurement) ? (Decisions[t].SetPoint, this) : Late(measurement);
        }

        var decisions = new List<Decision>(Decisions);
        var storedKwh = Charge.After(Decisions, Day).Kwh;
        while (decisions.Count < t)
        {
            var rest = Operator.Operate(decisions.Count, null, storedKwh, 0);
            decisions.Add(new Decision(null, Warn(rest, "Not measured: booked on the forecast, at rest.")));
        }

        var answer = Decide(measurement, decisions);
        if (t > Decisions.Count)
        {
            var skipped = t - Decisions.Count == 1 ? $"period {t - 1}" : $"periods {Decisions.Count} to {t - 1}";
            Warn(answer, $"No measurement came for {skipped}. The battery is taken to have rested.");
        }

        return (answer, this with { Decisions = [.. decisions, new Decision(measurement, answer)] });
    }

    /// <summary>How many periods a step on this measurement would skip.</summary>
    public int CountSkipped(Measurement measurement) =>
        measurement.Period < Day.PeriodCount ? Math.Max(0, measurement.Period - Decisions.Count) : 0;

    /// <summary>
    /// Books a skipped period again, on its own measurement. The battery still rests in it, since the plant got no
    /// set-point, so every later decision stands. Any other measurement changes nothing.
    /// </summary>
    public ControlSession Backfill(Measurement measurement)
    {
        var t = measurement.Period;
        if (Decisions.ElementAtOrDefault(t) is not { Measurement: null, LateMeasurement: null } skipped)
        {
            return this;
        }

        var availableKw = Reading.Of(measurement, Day).AvailableKw;
        var rest = Operator.Operate(t, availableKw ?? skipped.SetPoint.AvailableKw, skipped.SetPoint.StoredKwh, 0);
        Warn(rest, $"Measured too late: booked on the {(availableKw is null ? "forecast" : "measurement")}, at rest.");
        var booked = new Decision(null, rest) { LateMeasurement = measurement };
        return this with { Decisions = [.. Decisions.Take(t), booked, .. Decisions.Skip(t + 1)] };
    }

    private static SetPoint Warn(SetPoint point, params IEnumerable<string> warnings)
    {
        string[] all = [.. warnings, .. point.Warnings];
        point.Warnings.Clear();
        point.Warnings.Add(all);
        return point;
    }

    // Equal messages may still differ in whether a zero is present, and equal bytes may not.
    private bool IsRepeat(Measurement measurement) =>
        Decisions[measurement.Period].Measurement?.ToByteString() == measurement.ToByteString();

    private SetPoint Decide(Measurement measurement, List<Decision> before)
    {
        var reading = Reading.Of(measurement, Day);
        var charge = reading.StoredKwh is { } measured ? new Charge(measured) : Charge.After(before, Day);
        double[] measuredKw =
        [
            .. before.Select(decision => decision.Measurement ?? decision.LateMeasurement).Append(measurement)
                .Select(sent => (sent is null ? null : Reading.Of(sent, Day).AvailableKw) ?? double.NaN),
        ];
        var drawn = SafeDraw(reading, charge).Clamp(Operator.BestDraw(measuredKw, charge.Kwh));
        var point = Operator.Operate(measurement.Period, reading.AvailableKw, charge.Kwh, drawn);
        if (charge.Error != default)
        {
            Warn(point, "The charge is in doubt since a skipped or corrected period. Send storedKwh.");
        }

        return Warn(point, reading.Warnings(measurement, Day));
    }

    /// <summary>No charging from generation that may not exist, and no drawing on a charge that may not.</summary>
    private Limits SafeDraw(Reading reading, Charge charge)
    {
        var safe = reading.IsChargeAbsurd ? Limits.Exactly(0) : charge.SafeDraw(Day.Store.BandKwh);
        return reading.AvailableKw is null ? safe with { Lower = 0 } : safe;
    }

    /// <summary>
    /// The latest set-point stands. News of an earlier period says nothing about now, but a second opinion on the
    /// present one may show that the plant cannot follow, so the answer is cut to what both measurements allow.
    /// </summary>
    private (SetPoint, ControlSession) Late(Measurement measurement)
    {
        var (t, standing) = (measurement.Period, Decisions[^1].SetPoint);
        if (t < standing.Period)
        {
            var over = $"Period {t} is over. This is the set-point of period {standing.Period}.";
            return (Warn(standing.Clone(), over), this);
        }

        var reading = Reading.Of(measurement, Day);
        var drawn = Day.Hours * Day.Store.Drain(standing.DischargeKw - standing.ChargeKw);
        var storedKwh = reading.StoredKwh ?? standing.StoredKwh + drawn;
        var availableKw = Math.Min(reading.AvailableKw ?? standing.AvailableKw, standing.AvailableKw);
        var answer = Warn(
            Operator.Operate(t, availableKw, storedKwh, SafeDraw(reading, new Charge(storedKwh)).Clamp(drawn)),
            [
                $"Period {t} was decided on another measurement, which the session keeps. This is its set-point, cut "
                    + "to what both allow. Send storedKwh with the next period.",
                .. reading.Warnings(measurement, Day),
            ]);

        var (latest, shift) = (Decisions[^1], answer.StoredKwh - standing.StoredKwh);
        var (below, above) = latest.Doubt;
        var doubted = latest with { Doubt = new Limits(Math.Min(below, shift), Math.Max(above, shift)) };
        var isNews = latest.Doubt.Violation(shift) > 1e-9 * Day.Store.BandKwh.Upper;
        return (answer, isNews ? this with { Decisions = [.. Decisions.Take(t), doubted] } : this);
    }

    /// <summary>Without a period, a retry cannot be told from the next step, so the battery rests.</summary>
    private SetPoint Unplaced(Measurement measurement)
    {
        var reading = Reading.Of(measurement, Day);
        var storedKwh = reading.StoredKwh ?? Charge.After(Decisions, Day).Kwh;
        var fault = $"period is {(measurement.HasPeriod ? measurement.Period : "missing")}; it must be from 0 to "
            + $"{Day.PeriodCount - 1}. Nothing is recorded, and the battery rests.";
        return Decisions.Count < Day.PeriodCount
            ? Warn(Operator.Operate(Decisions.Count, reading.AvailableKw, storedKwh, 0), fault)
            : new SetPoint
            {
                Period = Day.PeriodCount,
                AvailableKw = reading.AvailableKw ?? 0,
                StoredKwh = storedKwh,
                Earnings = new(),
                Warnings = { fault, "The day is over, so nothing is engaged or exported. Open the next session." },
            };
    }
}
