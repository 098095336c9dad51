using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.V1;
using BandSides = EnergyMesh.Probability.V1.BandSides;

namespace EnergyMesh.Probability.Service;

internal static class BandCall
{
    private const double DefaultLevel = 0.95;
    private const double MaxPeriodHours = 8_784;

    public static ComputeBandResponse Compute(ComputeBandRequest request, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var study = request.Study ?? new SimultaneousBandStudy();
        var refusals = new Refusals(study.Distribution);
        if (study is { HasPeriodHours: true, PeriodHours: not (> 0 and <= MaxPeriodHours) })
        {
            throw refusals.Of("periodHours", $"is {study.PeriodHours}; it must be above 0, up to {MaxPeriodHours}.");
        }

        var sides = study.Sides switch
        {
            BandSides.Unspecified or BandSides.Both => Engine.BandSides.Both,
            BandSides.Lower => Engine.BandSides.Lower,
            BandSides.Upper => Engine.BandSides.Upper,
            _ => throw refusals.Of(
                "sides", $"is {study.Sides}; it must be BAND_SIDES_BOTH, BAND_SIDES_LOWER or BAND_SIDES_UPPER."),
        };
        var level = study.HasLevel ? study.Level : DefaultLevel;
        var options = new RectangleOptions
        {
            AbsoluteTolerance = study.HasAbsoluteTolerance ? study.AbsoluteTolerance : null,
            Seed = study.Seed,
            MaxSampleCount = study.HasMaxSampleCount ? study.MaxSampleCount : null,
        };
        return refusals.Name(() =>
        {
            var x = study.Distribution.ToGaussian(refusals)
                .WithTails(study.HasDegreesOfFreedom, study.DegreesOfFreedom);
            if (request.ValidateOnly)
            {
                x.ValidateBand(level, sides, options);
                return new ComputeBandResponse();
            }

            var result = ToResult(x.Band(level, sides, options, cancellation), study, level);
            result.Report.Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
            return new ComputeBandResponse { Result = result };
        });
    }

    private static SimultaneousBandResult ToResult(SimultaneousBand band, SimultaneousBandStudy study, double level)
    {
        var report = new Report
        {
            Method = $"Newton's method; {ResultWriting.Name(band.Coverage.Method)}",
            Detail = $"The multiplier is {band.Multiplier:G6}, to within {band.MultiplierErrorBound:G2}.",
            Termination = band.Converged ? Termination.Converged : Termination.LimitReached,
        };
        if (!band.Converged)
        {
            report.Warnings.Add(ResultWriting.Shortfall(band.Coverage));
        }

        if (!study.HasLevel)
        {
            report.Default("level", level);
        }

        if (study.Sides == BandSides.Unspecified)
        {
            report.Default("sides", "BAND_SIDES_BOTH");
        }

        return new SimultaneousBandResult
        {
            Multiplier = band.Multiplier,
            MultiplierErrorBound = band.MultiplierErrorBound,
            Lower = { band.Lower },
            Upper = { band.Upper },
            Level = level,
            Coverage = band.Coverage.Value,
            CoverageErrorBound = band.Coverage.ErrorBound,
            PointwiseMultiplier = band.PointwiseMultiplier,
            PointwiseCoverage = band.PointwiseCoverage,
            StandardDeviations = { band.Coverage.StandardDeviations },
            Report = report,
        };
    }
}
