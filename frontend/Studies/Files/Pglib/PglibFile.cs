using System.Text.Json;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Studies;

/// <summary>
/// Reads an instance of pglib-uc, the IEEE PES library of unit commitment cases, as a study of one scenario with
/// hourly periods. Renewable generators cost nothing there, so only their sum matters.
/// </summary>
internal static class PglibFile
{
    private const int LongestName = 60;

    private static readonly string[] Fields =
        ["time_periods", "demand", "reserves", "thermal_generators", "renewable_generators"];

    /// <returns>Null if the content is not meant as such a file.</returns>
    /// <exception cref="InvalidInputException">It is one, and the named field of it is wrong.</exception>
    public static Study? TryRead(ReadOnlyMemory<byte> utf8)
    {
        if (utf8.Span.IndexOf("\"thermal_generators\""u8) < 0 && utf8.Span.IndexOf("\"time_periods\""u8) < 0)
        {
            return null;
        }

        try
        {
            var options =
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
            using var document = JsonDocument.Parse(utf8[(utf8.Span.StartsWith("\uFEFF"u8) ? 3 : 0)..], options);
            var root = document.RootElement;
            var isPglib = root.ValueKind == JsonValueKind.Object
                && Fields.Any(field => root.TryGetProperty(field, out _));
            return isPglib ? new Study { UnitCommitment = Read(new PglibValue(root, "")) } : null;
        }
        catch (JsonException fault)
        {
            throw new InvalidInputException(
                "", $"The JSON is broken at line {fault.LineNumber + 1}, column {fault.BytePositionInLine + 1}.");
        }
        catch (InvalidOperationException)
        {
            throw new InvalidInputException("", "The text is not UTF-8. Save it as UTF-8.");
        }
    }

    private static UnitCommitmentStudy Read(PglibValue file)
    {
        if (file.Members().Find(member => !Fields.Contains(member.Name)) is { Name: not null } unknown)
        {
            throw new InvalidInputException(
                unknown.Value.Path, $"is no field of a pglib-uc file, which has {string.Join(", ", Fields)}.");
        }

        var count = file["time_periods"].Whole();
        file["time_periods"].Require(count > 0, "it must be at least 1");
        var study = new UnitCommitmentStudy
        {
            PeriodHours = 1,
            DemandMw = { file["demand"].Series(count) },
            ReserveMw = { file["reserves"].Series(count) },
            Units = { file["thermal_generators"].Members().Select(member => ReadUnit(member.Name, member.Value)) },
        };
        file["thermal_generators"].Require(study.Units.Count > 0, "it must hold at least one generator");
        foreach (var (_, generator) in file.Find("renewable_generators")?.Members() ?? [])
        {
            var (least, most) = (generator["power_output_minimum"], generator["power_output_maximum"].Series(count));
            foreach (var (t, (mw, item)) in least.Series(count).Zip(least.Items()).Index())
            {
                item.Require(mw <= most[t], "it must be at most power_output_maximum in that period");
                Add(study.MinRenewableMw, t, mw);
                Add(study.RenewableMw, t, most[t]);
            }
        }

        return study;
    }

    private static void Add(Google.Protobuf.Collections.RepeatedField<double> sums, int period, double mw)
    {
        if (period == sums.Count)
        {
            sums.Add(0);
        }

        sums[period] += mw;
    }

    private static ThermalUnit ReadUnit(string name, PglibValue generator)
    {
        var isOn = generator["unit_on_t0"].Flag();
        var unit = new ThermalUnit
        {
            Name = name.Length <= LongestName ? name : string.Concat(name.EnumerateRunes().Take(LongestName / 2)),
            MinMw = generator["power_output_minimum"].Number(),
            MaxMw = generator["power_output_maximum"].Number(),
            MinUpHours = generator["time_up_minimum"].Whole(),
            MinDownHours = generator["time_down_minimum"].Whole(),
            MustRun = generator["must_run"].Flag(),
            InitiallyOn = isOn,
            InitialHours = generator[isOn ? "time_up_t0" : "time_down_t0"].Whole(),
            RampUpMwPerHour = generator["ramp_up_limit"].Number(),
            RampDownMwPerHour = generator["ramp_down_limit"].Number(),
            StartLimitMw = generator["ramp_startup_limit"].Number(),
            StopLimitMw = generator["ramp_shutdown_limit"].Number(),
        };
        var rounding = 1e-9 * unit.MaxMw;
        var reachesMinimum = $"it must be at least power_output_minimum, {unit.MinMw}";
        generator["power_output_maximum"].Require(unit.MaxMw >= unit.MinMw, reachesMinimum);
        generator["power_output_maximum"].Require(unit.MaxMw > 0, "it must be above 0");
        generator["ramp_startup_limit"].Require(unit.StartLimitMw >= unit.MinMw - rounding, reachesMinimum);
        generator["ramp_shutdown_limit"].Require(unit.StopLimitMw >= unit.MinMw - rounding, reachesMinimum);
        generator["ramp_up_limit"].Require(unit.RampUpMwPerHour > 0, "it must be above 0");
        generator["ramp_down_limit"].Require(unit.RampDownMwPerHour > 0, "it must be above 0");
        if (isOn)
        {
            unit.InitialMw = generator["power_output_t0"].Number();
            generator["power_output_t0"].Require(
                unit.InitialMw >= unit.MinMw - rounding && unit.InitialMw <= unit.MaxMw + rounding,
                $"a generator that is on gives from {unit.MinMw} to {unit.MaxMw}");
        }

        ReadStarts(unit, generator["startup"]);
        ReadCurve(unit, generator["piecewise_production"], rounding);
        return unit;
    }

    private static void ReadStarts(ThermalUnit unit, PglibValue startup)
    {
        foreach (var item in startup.Items())
        {
            var step = new StartCost { HoursOff = item["lag"].Whole(), Cost = item["cost"].Number() };
            if (unit.StartCosts is [.., var last])
            {
                item["lag"].Require(step.HoursOff > last.HoursOff, $"it must be above the lag before, {last.HoursOff}");
                item["cost"].Require(step.Cost >= last.Cost, $"it must be at least the cost before, {last.Cost}");
            }
            else
            {
                // The library's model would charge a start before the first lag as the coldest.
                item["lag"].Require(
                    startup.Json.GetArrayLength() == 1 || step.HoursOff <= Math.Max(1, unit.MinDownHours),
                    $"the first lag must be at most time_down_minimum, {unit.MinDownHours}");
            }

            unit.StartCosts.Add(step);
        }
    }

    private static void ReadCurve(ThermalUnit unit, PglibValue curve, double rounding)
    {
        var (items, slope) = (curve.Items(), 0.0);
        curve.Require(items.Count > 0, "it must hold at least one point");
        foreach (var item in items)
        {
            var point = new CostPoint { Mw = item["mw"].Number(), CostPerHour = item["cost"].Number() };
            if (unit.CostCurve is [.., var last])
            {
                item["mw"].Require(point.Mw > last.Mw, $"it must be above that of the point before, {last.Mw}");
                var next = (point.CostPerHour - last.CostPerHour) / (point.Mw - last.Mw);
                item["cost"].Require(next >= slope * (1 - 1e-8), "the cost must be convex, and must not fall");
                slope = next;
            }

            unit.CostCurve.Add(point);
        }

        var (first, end) = (items[0]["mw"], items[^1]["mw"]);
        first.Require(Math.Abs(first.Number() - unit.MinMw) <= rounding,
            $"it must be power_output_minimum, {unit.MinMw}");
        end.Require(Math.Abs(end.Number() - unit.MaxMw) <= rounding, $"it must be power_output_maximum, {unit.MaxMw}");
    }
}
