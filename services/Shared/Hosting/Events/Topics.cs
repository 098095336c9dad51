namespace EnergyMesh.Hosting;

/// <summary>The topics of events. Each carries the JSON of one kind of message.</summary>
public static class Topics
{
    /// <summary>Runs that have succeeded, failed or been cancelled.</summary>
    public const string FinishedRuns = "runs.finished";

    /// <summary>A <see cref="Control.V1.SetPointEvent"/> for each step of a session.</summary>
    public const string SetPoints = "control.set-points";

    /// <summary>Each <see cref="Control.V1.MeasurementEvent"/> that a plant publishes here is a step.</summary>
    public const string Measurements = "control.measurements";
}
