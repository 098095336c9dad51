using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>Turns days into samples, by the seasons and the feature scales of a model.</summary>
internal static class Sampler
{
    // A feature far outside what was learnt counts as the edge, in standard deviations. The time of year leaves a short
    // history as a matter of course, so it stops where that history does.
    private const double Edge = 5;
    private const double YearEdge = 2;

    /// <summary>Starts a model with the seasons and the feature scales of its days.</summary>
    public static ModelParameters Fit(Day[] days, Day[] measured, double[] levels)
    {
        var parameters = new ModelParameters
        {
            RecipeVersion = Features.RecipeVersion,
            Seasons = { Climatology.Of(days, levels) },
        };
        var described = Array.ConvertAll(days, day => parameters.Describe(day, measured));
        for (var i = 0; i < described[0].Features.Length; i++)
        {
            var values = described
                .SelectMany(day => day.Features[i].Where((value, t) => day.Ceilings[t] > 0 && !double.IsNaN(value)))
                .DefaultIfEmpty()
                .ToArray();
            var mean = values.Average();
            var deviation = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
            parameters.FeatureMeans.Add((float)mean);
            parameters.FeatureFactors.Add(deviation > (1e-6 * Math.Abs(mean)) + 1e-30 ? (float)(1 / deviation) : 0);
        }

        return parameters;
    }

    public static int FeatureCount(this ModelParameters parameters) => Layer.Padded(parameters.FeatureMeans.Count);

    public static Sample Sample(this ModelParameters parameters, Day day, IEnumerable<Day> measured)
    {
        var (raw, ceilings) = parameters.Describe(day, measured);
        var width = parameters.FeatureCount();
        var features = new float[ceilings.Length * width];
        for (var i = 0; i < raw.Length; i++)
        {
            var (mean, factor) = (parameters.FeatureMeans[i], parameters.FeatureFactors[i]);
            var edge = i < Features.YearFeatureCount ? YearEdge : Edge;
            for (var t = 0; t < ceilings.Length; t++)
            {
                var score = (raw[i][t] - mean) * factor;
                features[(t * width) + i] = double.IsNaN(score) ? 0 : (float)Math.Clamp(score, -edge, edge);
            }
        }

        return new Sample(day, features, ceilings);
    }

    private static (double[][] Features, float[] Ceilings) Describe(
        this ModelParameters parameters, Day day, IEnumerable<Day> measured)
    {
        float[] ceilings = [.. parameters.Seasons.For(day).Ceilings];
        return (Features.Of(day, ceilings, measured), ceilings);
    }
}
