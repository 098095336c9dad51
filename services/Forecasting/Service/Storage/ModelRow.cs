namespace EnergyMesh.Forecasting.Service.Storage;

/// <summary>A model as it is stored. Messages are protobuf bytes, as in the table of runs.</summary>
internal sealed class ModelRow
{
    /// <summary>The order of arrival, which a clock cannot be trusted to give.</summary>
    public long Number { get; init; }

    public required string Id { get; init; }

    /// <summary>The <c>ForecastModel</c>, which is all that a list reads.</summary>
    public required byte[] Heading { get; init; }

    /// <summary>The <c>ModelParameters</c>.</summary>
    public required byte[] Parameters { get; init; }
}
