using EnergyMesh.Firming;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>What a period earns if it may draw from the store at a price, instead of keeping its balance.</summary>
internal readonly struct StageValue
{
    private readonly ConcaveFunction profit;
    private readonly double profitAtStart;

    public StageValue(FirmingDay day, int t, double engagementKw, double availableKw)
    {
        var period = new Period(day, t, engagementKw, availableKw);
        profit = period.Profit();
        profitAtStart = period.Settle(period.Operate(profit.Start)).Profit;
    }

    /// <summary>The value has a kink at the slope of each of these.</summary>
    public ReadOnlySpan<Piece> Pieces => profit.Pieces;

    /// <summary>The most of profit(drawn) - worth · drawn.</summary>
    public double At(double worth)
    {
        var value = profitAtStart - (worth * profit.Start);
        foreach (var piece in profit.Pieces)
        {
            value += piece.Length * double.MaxNative(0, piece.Slope - worth);
        }

        return value;
    }
}
