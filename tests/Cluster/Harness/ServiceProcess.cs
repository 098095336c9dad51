using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace EnergyMesh.Cluster.Tests;

/// <summary>The real program of one service. It can be killed and started again, and keeps its port.</summary>
internal sealed class ServiceProcess(string service, DaprApp? app) : IDisposable
{
    private const int SigTerm = 15;

    /// <summary>
    /// Many short-lived processes share few cores. Profiling, spinning, and compiling any but the hottest code again
    /// would only cost time. The runtime reads these numbers as hexadecimal.
    /// </summary>
    private static readonly Dictionary<string, string> Thrift = new()
    {
        ["DOTNET_TieredPGO"] = "0",
        ["DOTNET_TC_CallCountThreshold"] = "2000",
        ["DOTNET_ThreadPool_UnfairSemaphoreSpinLimit"] = "0",
        ["DOTNET_gcConcurrent"] = "0",
        ["DOTNET_EnableDiagnostics"] = "0",
        ["DOTNET_EnableWriteXorExecute"] = "0",
    };

    // Below the ports that the system gives to outgoing connections, so none takes ours while the process is dead.
    private static int lastPort = Random.Shared.Next(20_000, 30_000);

    private readonly ConcurrentQueue<string> log = [];
    private Process? process;

    public string Service => service;

    public Uri Address { get; } = new($"http://127.0.0.1:{FreePort()}");

    /// <summary>Arguments for the next start.</summary>
    public List<string> Arguments { get; } = [];

    /// <summary>Environment variables for the next start.</summary>
    public Dictionary<string, string> Variables { get; private init; } = [];

    public bool IsRunning => process is { HasExited: false };

    /// <summary>All that it has written, over all of its starts.</summary>
    public string Log => string.Join('\n', log);

    public TimeSpan CpuTime
    {
        get
        {
            process!.Refresh();
            return process.TotalProcessorTime;
        }
    }

    /// <summary>Completes once it listens, and the sidecar sends it calls.</summary>
    public async Task StartAsync()
    {
        Kill();
        process?.Dispose();
        var listening = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        process = Process.Start(StartInfo())!;
        process.ErrorDataReceived += (_, line) => log.Enqueue(line.Data ?? "");
        process.OutputDataReceived += (_, line) =>
        {
            log.Enqueue(line.Data ?? "");
            listening.TrySetResult(line.Data is not null);
        };
        process.BeginErrorReadLine();
        process.BeginOutputReadLine();
        if (!await listening.Task.WaitAsync(Wait.Patience))
        {
            await process.WaitForExitAsync();
            Assert.Fail($"{service} did not start: {Log}");
        }

        await (app?.JoinAsync(Address) ?? Task.CompletedTask);
    }

    /// <summary>Another replica with the same settings and a port of its own. It has not been started.</summary>
    public ServiceProcess Clone()
    {
        var clone = new ServiceProcess(service, app) { Variables = new(Variables) };
        clone.Arguments.AddRange(Arguments);
        return clone;
    }

    /// <summary>SIGKILL.</summary>
    public void Kill()
    {
        process?.Kill();
        process?.WaitForExit();
        app?.Leave(Address);
    }

    /// <summary>Leaves DNS, as a pod does that is deleted, then sends SIGTERM and returns the exit code.</summary>
    public async Task<int> TerminateAsync()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        app?.Leave(Address);
        Assert.Equal(0, Signal(process!.Id, SigTerm));
        await process.WaitForExitAsync().WaitAsync(Wait.Patience);
        return process.ExitCode;
    }

    public void Dispose()
    {
        Kill();
        process?.Dispose();
        process = null;
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int process, int signal);

    private static int FreePort()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref lastPort);
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Another program has it.
            }
        }
    }

    private ProcessStartInfo StartInfo()
    {
        var name = service == "Runs" ? "EnergyMesh.Runs" : $"EnergyMesh.{service}.Service";
        var program = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? $"{name}.exe" : name);
        var start = new ProcessStartInfo(program, ["--GrpcPort", $"{Address.Port}", .. Arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The settings of whoever runs the tests must not point a service at a real sidecar, collector or database.
        string[] ours = ["ENERGYMESH_", "DAPR_", "APP_API_TOKEN", "OTEL_"];
        foreach (var inherited in start.Environment.Keys.Where(key => ours.Any(key.StartsWith)).ToList())
        {
            start.Environment.Remove(inherited);
        }

        foreach (var (key, value) in Thrift.Concat(Variables))
        {
            start.Environment[key] = value;
        }

        return start;
    }
}
