namespace EnergyMesh.Control.Service.Storage;

/// <summary>A session as it is stored. Messages are protobuf bytes, as in the table of runs.</summary>
internal sealed class SessionRow
{
    /// <summary>The order of arrival, which a clock cannot be trusted to give.</summary>
    public long Number { get; init; }

    public required string Id { get; init; }

    /// <summary>With <see cref="ForecastVersion"/>, the session's <see cref="Revision"/>.</summary>
    public int Version { get; init; }

    public int ForecastVersion { get; init; }

    /// <summary>The <c>Session</c> as a list shows it before its first step.</summary>
    public required byte[] Heading { get; init; }

    /// <summary>The <c>SessionSetup</c>, with the latest forecast and the controller that was asked for.</summary>
    public required byte[] Setup { get; init; }

    /// <summary>A <c>Session</c> that has only the warnings of the latest forecast.</summary>
    public required byte[] Warnings { get; init; }

    /// <summary>
    /// A <c>ScenarioResult</c>, or null on the point forecast. With it, a restart needs no other service, and gives the
    /// same set-points even if that service has changed.
    /// </summary>
    public byte[]? Scenarios { get; init; }
}
