using EnergyMesh.Control.V1;
using EnergyMesh.Firming;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Control.Engine;

/// <summary>
/// Chooses each period's operation by weighing what a stored kWh earns now against its mean worth later, over
/// scenarios. On one scenario this is the paper's receding horizon (20), whose future does not change between steps
/// and is therefore solved once. A controller keeps no state, and may serve several threads.
/// </summary>
public sealed class PlantController
{
    /// <summary>How many scenarios a controller should be given.</summary>
    public const int ScenarioCount = 200;

    private const int Bisections = 42;

    private readonly FirmingDay day;
    private readonly IReadOnlyList<double> engagementKw;
    private readonly Foresight[] futures;
    private readonly ScenarioTrust trust;

    public PlantController(FirmingDay day, IReadOnlyList<double> engagementKw, IReadOnlyList<Scenario> scenarios)
    {
        (this.day, this.engagementKw) = (day, engagementKw);
        futures = [.. scenarios.Select(scenario => new Foresight(day, engagementKw, scenario.ValuesKw))];
        trust = new ScenarioTrust(day, scenarios);
    }

    /// <summary>Whether a tie between using energy now and keeping it is split in half, rather than kept.</summary>
    private bool SplitsTies { get; init; }

    /// <summary>The controller of a kind. Only <see cref="Controller.Scenarios"/> reads the scenarios.</summary>
    public static PlantController Of(
        Controller kind,
        FirmingDay day,
        IReadOnlyList<double> engagementKw,
        IReadOnlyList<double> pointKw,
        IReadOnlyList<Scenario> scenarios) => kind switch
        {
            Controller.Scenarios => new PlantController(day, engagementKw, scenarios),
            Controller.RecedingHorizon => RecedingHorizon(day, engagementKw, pointKw),
            _ => StoreFirst(day, engagementKw, pointKw),
        };

    /// <summary>
    /// The paper's controller. Problem (20) has many optima and the paper prefers none, so this takes their middle.
    /// </summary>
    public static PlantController RecedingHorizon(
        FirmingDay day, IReadOnlyList<double> engagementKw, IReadOnlyList<double> pointKw) =>
        new(day, engagementKw, [new Scenario { ValuesKw = { pointKw } }]) { SplitsTies = true };

    /// <summary>The optimum of (20) that keeps the most energy, in case the forecast is too high.</summary>
    public static PlantController StoreFirst(
        FirmingDay day, IReadOnlyList<double> engagementKw, IReadOnlyList<double> pointKw) =>
        new(day, engagementKw, [new Scenario { ValuesKw = { pointKw } }]);

    /// <param name="availableKw">
    /// The generation from the first period up to the present one, and no later. An earlier one may be NaN, if it
    /// was not measured.
    /// </param>
    /// <param name="storedKwh">The charge now. From outside its band it is steered back as fast as it can be.</param>
    public Operation Decide(ReadOnlySpan<double> availableKw, double storedKwh)
    {
        var t = availableKw.Length - 1;
        var period = new Period(day, t, engagementKw[t], availableKw[t]);
        var (profit, weights) = (period.Profit(), trust.After(availableKw));
        var least = Foresight.BestDraw(profit, storedKwh, price => KeptAt(t, weights, price));
        var most = SplitsTies
            ? Foresight.BestDraw(profit, storedKwh, price => KeptAt(t, weights, Math.BitIncrement(price)))
            : least;
        return period.Operate((least + most) / 2);
    }

    /// <summary>The greatest charge at the end of a period whose mean worth is still this price.</summary>
    private double KeptAt(int t, double[] weights, double price)
    {
        if (futures.Length == 1)
        {
            return futures[0].ValueAfter(t).LastWithSlope(price);
        }

        var (kept, sold) = day.Store.BandKwh;
        for (var step = 0; step < Bisections; step++)
        {
            var (middle, surplus) = ((kept + sold) / 2, 0.0);
            for (var k = 0; k < futures.Length; k++)
            {
                surplus += weights[k] > 0 ? weights[k] * (futures[k].ValueAfter(t).SlopeAbove(middle) - price) : 0;
            }

            (kept, sold) = surplus >= 0 ? (middle, sold) : (kept, middle);
        }

        return sold == day.Store.BandKwh.Upper ? sold : kept;
    }
}
