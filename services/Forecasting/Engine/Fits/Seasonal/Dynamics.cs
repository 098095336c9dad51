using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using MathNet.Numerics.LinearAlgebra;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>The stable autoregression of the scaled residuals: one for each series, or one for all together.</summary>
internal sealed class Dynamics
{
    private const int UsualLags = 8;
    private const int MostChosenLags = 50;
    private const int MostChosenTerms = 150;
    private const int RecentPeriods = 1000;

    private readonly double[][] residuals;
    private readonly int width;
    private readonly Matrix<double>[][] groups;

    /// <exception cref="InvalidInputException">The history is too short or too broken for the order.</exception>
    public Dynamics(SeasonalFitStudy study, SeasonalSetup setup, double[][] residuals, CancellationToken cancellation)
    {
        (this.residuals, width) = (residuals, study.VectorAutoregression ? residuals.Length : 1);
        var most = Math.Min(
            Math.Clamp((setup.Calendar.PeriodsPerDay ?? 0) + 2, UsualLags, MostChosenLags),
            Math.Min(MostChosenTerms / width, SeasonalSetup.MostLags(study, setup.Horizon)));
        groups = [.. residuals.Chunk(width).Select((series, group) =>
        {
            var regression = new LagRegression(series, cancellation);
            RequireRows(regression, study.HasOrder ? study.Order : 1, study, setup.Series[group]);
            return Stabilised(regression.Fit(study.HasOrder ? study.Order : regression.ChooseOrder(most)));
        })];
        Order = groups.Max(lags => lags.Length);
    }

    public int Order { get; }

    public double SpectralRadius { get; private set; }

    /// <summary>Whether least squares gave a model whose disturbances do not fade.</summary>
    public bool WasDamped { get; private set; }

    public int OrderOf(int series) => groups[series / width].Length;

    /// <summary>How many coefficients were fitted for a series.</summary>
    public int TermCount(int series) => OrderOf(series) * width;

    /// <summary>A[1] to A[p] of all the series, row after row.</summary>
    public double[] Coefficients() =>
    [
        .. from lag in Enumerable.Range(0, Order)
           from i in Enumerable.Range(0, residuals.Length)
           from j in Enumerable.Range(0, residuals.Length)
           select i / width == j / width && lag < OrderOf(i) ? groups[i / width][lag][i % width, j % width] : 0,
    ];

    /// <summary>The errors one period ahead, with NaN where a residual that they need is missing.</summary>
    public double[] Innovations(int series) => [.. residuals[series].Select((residual, t) =>
        t < OrderOf(series) ? double.NaN : residual - Expected(residuals, series, t))];

    /// <summary>
    /// The last p residuals of each series. A missing one is what the model expects from the complete periods before
    /// it. Filling one series of a VAR among the measured others would run only a part of the model, which may explode.
    /// </summary>
    public double[][] LastResiduals()
    {
        var recent = Array.ConvertAll(residuals, series => series.TakeLast(RecentPeriods + Order).ToArray());
        for (var t = 0; t < recent[0].Length; t++)
        {
            var broken = recent.Index().Chunk(width).Where(group => group.Any(one => double.IsNaN(one.Item[t])));
            foreach (var (i, series) in broken.SelectMany(group => group))
            {
                series[t] = t < OrderOf(i) ? 0 : Expected(recent, i, t);
            }
        }

        return [.. residuals.Select((series, i) => series[^Order..]
            .Zip(recent[i][^Order..], (measured, expected) => double.IsNaN(measured) ? expected : measured)
            .ToArray())];
    }

    private static void RequireRows(LagRegression regression, int order, SeasonalFitStudy study, SeriesDesign series)
    {
        var (rows, needed) = (regression.RowCount(order), regression.RowsNeeded(order));
        if (rows < needed)
        {
            var fault = $"has {rows} stretches of {order + 1} periods without a gap; order {order} needs {needed}.";
            throw study.VectorAutoregression
                ? new InvalidInputException("series", $"{fault} Lower the order, or turn vectorAutoregression off.")
                : new InvalidInputException(
                    series.Field, $"(\"{Violations.Excerpt(series.Name)}\") {fault} Give a lower order.");
        }
    }

    private double Expected(double[][] values, int series, int t)
    {
        var (lags, first, sum) = (groups[series / width], series / width * width, 0.0);
        for (var lag = 0; lag < lags.Length; lag++)
        {
            for (var j = 0; j < width; j++)
            {
                sum += lags[lag].At(series - first, j) * values[first + j][t - 1 - lag];
            }
        }

        return sum;
    }

    /// <summary>
    /// No history shows a memory longer than itself, which bounds the eigenvalues of the companion matrix. Scaling
    /// A[l] by the l-th power of a factor scales all of them by that factor.
    /// </summary>
    private Matrix<double>[] Stabilised(Matrix<double>[] lags)
    {
        if (lags.Length == 0)
        {
            return lags;
        }

        var size = width * lags.Length;
        var companion = Matrix<double>.Build.Dense(size, size, (i, j) =>
            i < width ? lags[j / width][i, j % width] : i - width == j ? 1 : 0);
        var radius = companion.Evd(Symmetricity.Asymmetric).EigenValues.Max(value => value.Magnitude);
        var limit = 1 - (1.0 / residuals[0].Length);
        SpectralRadius = Math.Max(SpectralRadius, Math.Min(radius, limit));
        WasDamped |= radius > limit;
        return radius > limit ? [.. lags.Select((lag, l) => lag * Math.Pow(limit / radius, l + 1))] : lags;
    }
}
