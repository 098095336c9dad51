using System.Numerics.Tensors;
using EnergyMesh.Contracts;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>
/// A series as trend + scale × residual, with residuals of mean square 1. With a daily profile each period of the day
/// is fitted alone, so the shape of the day changes with the season and the weekday, and a solar night is exactly 0.
/// </summary>
internal sealed class Decomposition
{
    // A variance needs many more values than a mean, so it gets fewer waves.
    private const int MostScaleHarmonics = 2;
    private const int ValuesPerScaleHarmonic = 50;

    private readonly Calendar calendar;
    private readonly SlotTrend[] trends;
    private readonly Func<int, double>[] scales;

    /// <exception cref="InvalidInputException">The trend leaves nothing random.</exception>
    public Decomposition(SeriesDesign design, Calendar calendar, bool hasConstantScale)
    {
        (Design, this.calendar, Terms) = (design, calendar, design.Terms);
        var known = Array.FindAll(design.Values, double.IsFinite);
        trends = FitTrends(Terms);
        if (design.MayBeWeekly && Terms with { Weekly = true } is var terms && FitTrends(terms) is var weekly
            && CrossValidationError(weekly, terms) < CrossValidationError(trends, Terms))
        {
            (trends, Terms) = (weekly, terms);
        }

        var (mean, squares) = (known.Average(), trends.Sum(trend => trend.Squares));
        var rounding = 1e-20 * TensorPrimitives.SumOfSquares<double>(known) / known.Length;
        if (squares / known.Length <= rounding)
        {
            throw new InvalidInputException(
                design.Field, $"(\"{Violations.Excerpt(design.Name)}\") follows its trend exactly; leave it out.");
        }

        ValueCount = known.Length;
        ExplainedShare = Math.Max(0, 1 - (squares / known.Sum(value => (value - mean) * (value - mean))));
        scales = Array.ConvertAll<SlotTrend, Func<int, double>>(trends, trend =>
            trend.Squares / trend.Periods.Length <= rounding ? _ => 0
            : hasConstantScale ? _ => Math.Sqrt(squares / known.Length)
            : FitScale(trend));
        Residuals = [.. design.Values.Select((value, t) => Scale(t) is > 0 and var scale
            ? (value - Trend(t)) / scale
            : double.NaN)];
    }

    public SeriesDesign Design { get; }

    public Terms Terms { get; }

    public int ValueCount { get; }

    public double ExplainedShare { get; }

    /// <summary>NaN where the value is missing, or the scale is 0.</summary>
    public double[] Residuals { get; }

    public double DriftPerYear => Terms.Drift ? trends.Average(trend => trend.Weights[^1]) : 0;

    /// <summary>How much larger the errors of the trend are than its residuals, to which it was fitted.</summary>
    public double Inflation => Math.Sqrt(ValueCount / (ValueCount - ((double)Terms.Count * trends.Length)));

    public double Trend(int t) => trends[SlotOf(t)].Regression.ValueAt(trends[SlotOf(t)].Weights, t);

    public double Scale(int t) => scales[SlotOf(t)](t);

    // Generalised cross-validation, which estimates the error on values that were left out.
    private static double CrossValidationError(SlotTrend[] trends, Terms terms) =>
        trends.Sum(trend => trend.Squares / Math.Pow(1 - ((double)terms.Count / trend.Periods.Length), 2));

    private int SlotOf(int t) => trends.Length == 1 ? 0 : calendar.Slot[t];

    private SlotTrend[] FitTrends(Terms terms) => Array.ConvertAll(Design.Slots, periods =>
    {
        var regression = new Regression(calendar, terms, periods);
        var weights = regression.Solve(Array.ConvertAll(periods, t => Design.Values[t]));
        var errors = Array.ConvertAll(periods, t => Design.Values[t] - regression.ValueAt(weights, t));
        return new SlotTrend(periods, regression, weights, errors, TensorPrimitives.SumOfSquares<double>(errors));
    });

    /// <summary>
    /// The Gaussian maximum likelihood of a logarithm of the variance that is made of yearly harmonics, by Fisher
    /// scoring: each step is the regression of error² / variance - 1.
    /// </summary>
    private Func<int, double> FitScale(SlotTrend trend)
    {
        var (periods, meanSquare) = (trend.Periods, trend.Squares / trend.Periods.Length);
        var terms = new Terms(
            Math.Min(Math.Min(Terms.Harmonics, MostScaleHarmonics), periods.Length / ValuesPerScaleHarmonic));
        var regression = new Regression(calendar, terms, periods);
        var (weights, surprises) = (new double[terms.Count], new double[periods.Length]);
        for (var (round, size) = (0, 1.0); round < 100 && size > 1e-4; round++)
        {
            for (var i = 0; i < periods.Length; i++)
            {
                surprises[i] = (trend.Errors[i] * trend.Errors[i] / Variance(periods[i])) - 1;
            }

            // Floods make full steps overshoot, so steps are short at first and shrink if they keep swinging.
            var step = regression.Solve(surprises);
            size = TensorPrimitives.SumOfMagnitudes<double>(step);
            TensorPrimitives.MultiplyAdd<double>(step, 1 / Math.Max(size, 1 + (round / 10.0)), weights, weights);
        }

        return t => Math.Sqrt(Variance(t));

        double Variance(int t) => meanSquare * Math.Exp(regression.ValueAt(weights, t));
    }

    private sealed record SlotTrend(
        int[] Periods, Regression Regression, double[] Weights, double[] Errors, double Squares);
}
