using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Processes;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>Refuses a study that has no meaning, or that would cost too much time or memory.</summary>
internal sealed class PortfolioValidation(PortfolioStudy study)
{
    private const int MaxAssets = 200;
    private const int MaxDailyAssets = 59;
    private const int MaxNameLength = 60;
    private const int MaxSweepPoints = 50;
    private const int MaxPaths = 10_000_000;

    // Paths × days × series².
    private const double MaxSimulationWork = 2e11;

    private static readonly Interval Capacity = new(0, 1e9);
    private static readonly Interval Total = new(1e-6, 1e9);

    // Above one half the constraint is not convex, and rewards variance.
    private static readonly Interval Risk = new(1e-9, 0.5);

    private readonly Violations violations = new();

    private bool IsDaily => study.Coverage == Coverage.Daily;

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public void Check(CancellationToken cancellation)
    {
        var hasAssets = CheckAssets();
        CheckTotal("totalCapacityMw", study.TotalCapacityMw, hasAssets);
        violations.RequiredNumber("shortfallRisk", study.HasShortfallRisk, study.ShortfallRisk, Risk);
        violations.Require(Enum.IsDefined(study.Coverage), "coverage", $"is {study.Coverage}, which is not known.");
        if (study.HasDemandShare)
        {
            violations.Number("demandShare", study.DemandShare, new Interval(0, 100, OpenBelow: true));
        }

        if (study.Sweep is { } sweep)
        {
            _ = IsShort("sweep.shortfallRisks", sweep.ShortfallRisks.Count)
                && violations.Numbers("sweep.shortfallRisks", sweep.ShortfallRisks, Risk);
            _ = IsShort("sweep.totalCapacitiesMw", sweep.TotalCapacitiesMw.Count) && sweep.TotalCapacitiesMw.Index()
                .All(total => CheckTotal($"sweep.totalCapacitiesMw[{total.Index}]", total.Item, hasAssets));
        }

        if (hasAssets)
        {
            CheckPathCount();
            new SourceChecks(study, violations).Check(cancellation);
        }

        violations.ThrowIfAny();

        bool IsShort(string field, int count) =>
            violations.Require(count <= MaxSweepPoints, field, $"has {count} values; the most is {MaxSweepPoints}.");
    }

    private bool CheckAssets()
    {
        var count = study.Assets.Count;
        var (most, when) = IsDaily ? (MaxDailyAssets, "for daily coverage")
            : study.Distribution is null ? (ProcessChecks.MaxSeries - 1, "without a distribution")
            : (MaxAssets, "with a distribution");
        if (!violations.Require(
            count > 0 && count <= most, "assets", $"has {count} assets; {when} it must have 1 to {most}."))
        {
            return false;
        }

        var seen = new HashSet<string>();
        foreach (var (i, name) in PortfolioDefaults.NamesOf(study).Index())
        {
            var (asset, path) = (study.Assets[i], $"assets[{i}]");
            violations.Require(name.Length <= MaxNameLength, $"{path}.name", $"is over {MaxNameLength} characters.");
            violations.Require(name != History.DemandName, $"{path}.name", $"is \"{name}\", which names the demand.");
            violations.Require(seen.Add(name), $"{path}.name", $"is \"{Violations.Excerpt(name)}\" a second time.");
            _ = violations.Number($"{path}.maxCapacityMw", asset.MaxCapacityMw, Capacity)
                && violations.Number($"{path}.minCapacityMw", asset.MinCapacityMw, Capacity)
                && violations.Require(
                    PortfolioDefaults.FloorOf(asset) <= PortfolioDefaults.LimitOf(asset),
                    $"{path}.minCapacityMw",
                    $"is {asset.MinCapacityMw}, above maxCapacityMw, {asset.MaxCapacityMw}.");
        }

        return !violations.Any;
    }

    private bool CheckTotal(string field, double total, bool hasAssets)
    {
        if (!violations.Number(field, total, Total) || !hasAssets)
        {
            return false;
        }

        var least = study.Assets.Sum(PortfolioDefaults.FloorOf);
        var most = study.Assets.Sum(PortfolioDefaults.LimitOf);
        total = PortfolioDefaults.SnapTotal(study, total);
        return violations.Require(
                total <= most,
                field,
                $"is {total}, but the assets' maxCapacityMw sum to only {most:G10}. Lower it, or raise a limit.")
            && violations.Require(
                total >= least,
                field,
                $"is {total}, but the assets' minCapacityMw already sum to {least:G10}.");
    }

    private void CheckPathCount()
    {
        var series = study.Assets.Count + 1;
        var most = (int)Math.Min(MaxPaths, MaxSimulationWork / series / series / (IsDaily ? 365 : 1));
        var count = study.HasSimulationPathCount ? study.SimulationPathCount : PortfolioDefaults.PathCount;
        var cause = most < MaxPaths ? "what the number of assets allows" : null;
        violations.Number("simulationPathCount", count, new Interval(1000, most) { UpperField = cause });
    }
}
