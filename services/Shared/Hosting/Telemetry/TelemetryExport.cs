using System.Diagnostics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace EnergyMesh.Hosting;

/// <summary>Sends traces and metrics over OTLP. Unless a variable names an endpoint, none of this is loaded.</summary>
internal static class TelemetryExport
{
    private static readonly string[] Probes =
        ["/healthz", "/readyz", "/grpc.health.v1.Health", "/dapr.proto.runtime.v1.AppCallbackHealthCheck"];

    public static void AddTelemetry(this WebApplicationBuilder builder, string service)
    {
        // A process that exports nothing still passes the trace on.
        builder.Services.AddSingleton<DistributedContextPropagator>(
            new FirstParentPropagator(DistributedContextPropagator.Current));
        var (withTraces, withMetrics) = (IsExported("TRACES"), IsExported("METRICS"));
        if (withTraces || withMetrics)
        {
            Add(builder, service, withTraces, withMetrics);
        }
    }

    private static bool IsExported(string signal) =>
        (Variable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT") + Variable("OTEL_EXPORTER_OTLP_ENDPOINT")).Length > 0
        && Variable($"OTEL_{signal}_EXPORTER") != "none";

    private static string Variable(string name) => Environment.GetEnvironmentVariable(name) ?? "";

    private static void Add(WebApplicationBuilder builder, string service, bool withTraces, bool withMetrics)
    {
        // The library reads its variables from the host's configuration, which is otherwise empty.
        builder.Configuration.AddInMemoryCollection(
            new ConfigurationBuilder().AddEnvironmentVariables().Build().AsEnumerable()
                .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal)));
        var version = typeof(TelemetryExport).Assembly.GetName().Version!.ToString(3);
        var telemetry = builder.Services.AddOpenTelemetry().ConfigureResource(resource =>
            resource.AddService(service, serviceVersion: version).AddEnvironmentVariableDetector());
        if (withTraces)
        {
            telemetry.WithTracing(traces => traces
                .AddSource(MeshTelemetry.Name)
                .AddAspNetCoreInstrumentation(server => server.Filter = context => !IsProbe(context.Request))
                .AddOtlpExporter(exporter => UseSignal(exporter, "TRACES")));
        }

        if (withMetrics)
        {
            telemetry.WithMetrics(metrics => metrics
                .AddMeter(MeshTelemetry.Name, "Microsoft.AspNetCore.Hosting", "System.Runtime")
                .AddOtlpExporter(exporter => UseSignal(exporter, "METRICS")));
        }
    }

    // An exporter that is added for one signal reads only the variables that all signals share.
    private static void UseSignal(OtlpExporterOptions exporter, string signal)
    {
        if (Uri.TryCreate(Variable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"), UriKind.Absolute, out var endpoint))
        {
            exporter.Endpoint = endpoint;
        }
    }

    private static bool IsProbe(HttpRequest request) => Probes.Any(probe => request.Path.StartsWithSegments(probe));
}
