using System.Net.Sockets;
using EnergyMesh.Contracts;
using Grpc.Net.Client;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Hosting;

/// <summary>Runs modules in one process, with limits, health, telemetry, reflection and JSON transcoding.</summary>
public sealed class MeshHost : IAsyncDisposable
{
    private readonly WebApplication app;
    private readonly Listeners listeners;

    private MeshHost(WebApplication app)
    {
        this.app = app;
        listeners = app.Services.GetRequiredService<Listeners>();
    }

    public Uri GrpcAddress => listeners.GrpcAddress;

    /// <summary>Where pages and JSON are served, if they are.</summary>
    public Uri? HttpAddress => listeners.HttpAddress;

    /// <summary>A channel to this host's own services.</summary>
    public GrpcChannel Channel => app.Services.GetRequiredService<MeshDirectory>().OwnChannel;

    /// <summary>The whole program of a service that has a process to itself. Returns the exit code.</summary>
    public static async Task<int> RunAsync(string[] args, IMeshModule module)
    {
        try
        {
            await using var host = await StartAsync(MeshOptions.Read(args), module);
            var http = host.HttpAddress is null ? "" : $" HTTP {host.HttpAddress}";
            Console.WriteLine($"{module.Name} is listening: gRPC {host.GrpcAddress}{http}");
            await host.WaitForShutdownAsync();
            return 0;
        }
        catch (Exception error) when (error is IOException or InvalidOperationException or FormatException)
        {
            await Console.Error.WriteLineAsync($"{module.Name} cannot start: {error.Message}");
            return 1;
        }
    }

    /// <exception cref="IOException">A port or the data folder cannot be had.</exception>
    /// <exception cref="InvalidOperationException">An option is wrong, or a neighbour has no address.</exception>
    public static async Task<MeshHost> StartAsync(MeshOptions options, params IMeshModule[] modules)
    {
        options.Check();

        // Solvers hold pool threads while they compute. With every slot taken, a control step must still find one.
        var slots = modules.Length * Lanes.PerService * options.Capacity.Solves;
        ThreadPool.GetMinThreads(out var workers, out var completionPorts);
        ThreadPool.SetMinThreads(Math.Max(workers, 16 + slots + (2 * Environment.ProcessorCount)), completionPorts);

        var app = Build(options, modules);
        try
        {
            await app.StartAsync();
            return new MeshHost(app);
        }
        catch (SocketException error)
        {
            // Kestrel explains a port that is taken, but not one that is forbidden.
            await app.DisposeAsync();
            var ports = options.HttpPort is null ? $"{options.GrpcPort}" : $"{options.GrpcPort} or {options.HttpPort}";
            throw new IOException($"Port {ports} of {options.Address} cannot be used: {error.Message}.", error);
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }
    }

    /// <summary>Waits for Ctrl+C, SIGTERM or the token.</summary>
    public Task WaitForShutdownAsync(CancellationToken cancellation = default) =>
        app.WaitForShutdownAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        app.Lifetime.StopApplication();
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static WebApplication Build(MeshOptions options, IMeshModule[] modules)
    {
        // The dashboard's files are found beside the program, whichever folder it was started from.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        var listeners = new Listeners(options);
        var directory = new MeshDirectory(options, listeners, [.. modules.Select(module => module.Name)]);
        builder.Services.AddSingleton(options).AddSingleton(listeners).AddSingleton(_ => directory).AddRouting();
        builder.Services.AddAccess(options);
        builder.Services.AddEvents(options);
        builder.AddTelemetry(modules is [var only] ? AppIds.Of(only.Name) : "energymesh");
        builder.WebHost.UseKestrelCore().ConfigureKestrel(listeners.Open);
        AddLogging(builder.Logging);
        AddCapacity(builder.Services, options);
        AddGrpc(builder.Services, withJson: options.HttpPort is not null);
        foreach (var module in modules)
        {
            module.Register(builder);
        }

        directory.RequireAll(builder.Services);
        var app = builder.Build();
        app.UseAccess(options);
        app.Use(app.Services.GetRequiredService<Drain>().LimitAsync);
        app.Use(WeighingReader.InstallAsync);
        app.Use(JsonBodies.ReadStrictlyAsync);
        app.MapGrpcHealthChecksService().AllowAnonymous();
        app.MapGrpcReflectionService();
        app.MapHealthChecks("/healthz", new() { Predicate = _ => false }).AllowAnonymous();
        app.MapHealthChecks("/readyz").AllowAnonymous();
        if (options.Dapr.Endpoint is not null)
        {
            app.MapSidecarCallbacks();
        }

        foreach (var module in modules)
        {
            module.Map(app);
        }

        return app;
    }

    // Standard output belongs to results. A refused call or a failed start is reported to whoever asked for it.
    private static void AddLogging(ILoggingBuilder logging) => logging
        .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
        .SetMinimumLevel(LogLevel.Warning)
        .AddFilter("Grpc", LogLevel.Critical)
        .AddFilter("Microsoft.AspNetCore.Grpc", LogLevel.Critical)
        .AddFilter("Microsoft.Extensions.Diagnostics.HealthChecks", LogLevel.Critical)
        .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical);

    // The seconds after the drain are for solvers to notice that they are cancelled, and for the last events.
    private static void AddCapacity(IServiceCollection services, MeshOptions options) => services
        .AddSingleton<Drain>()
        .AddSingleton<Lanes>()
        .AddHostedService<Readiness>()
        .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(options.DrainSeconds + 3));

    private static void AddGrpc(IServiceCollection services, bool withJson)
    {
        services.AddSingleton<ErrorInterceptor>().AddSingleton<CapacityInterceptor>().AddSingleton<Receipts>();
        services.AddGrpcReflection();
        services.AddGrpcHealthChecks().AddCheck<Readiness>("drain");
        var grpc = services.AddGrpc(grpc =>
        {
            grpc.MaxReceiveMessageSize = MeshChannel.MaxMessageBytes;
            grpc.Interceptors.Add<ErrorInterceptor>();
            grpc.Interceptors.Add<CapacityInterceptor>();

            // Last, since a call that still waits for a slot cannot be the cause of a crash.
            grpc.Interceptors.Add<Receipts>();
        });
        if (withJson)
        {
            grpc.AddJsonTranscoding(json => json.TypeRegistry = StatusReply.ErrorDetails);
        }
    }
}
