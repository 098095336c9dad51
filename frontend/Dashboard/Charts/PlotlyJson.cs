using System.Text.Json;
using System.Text.Json.Serialization;
using Plotly.Blazor;

namespace EnergyMesh.Dashboard.Charts;

/// <summary>A chart as Plotly's script takes it.</summary>
internal static class PlotlyJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new PolymorphicConverter<ITrace>(), new GapConverter() },
    };

    public static string Of(Chart chart) =>
        JsonSerializer.Serialize(new { data = chart.Traces, layout = chart.Layout, config = chart.Config }, Options);

    /// <summary>JSON has no NaN, and Plotly leaves a gap for a null.</summary>
    private sealed class GapConverter : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }
}
