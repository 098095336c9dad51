using EnergyMesh.Hosting;

namespace EnergyMesh.Cli.Running;

/// <summary>Replaces a server's log by one line for each fault, without the stack trace.</summary>
internal sealed class BriefLog(Terminal terminal) : IMeshModule, ILoggerProvider, ILogger
{
    public string Name => "Log";

    public void Register(WebApplicationBuilder builder) => builder.Logging.ClearProviders().AddProvider(this);

    public void Map(WebApplication app)
    {
    }

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Error;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel))
        {
            var cause = exception is null ? "" : $" {exception.GetType().Name}: {exception.Message}";
            terminal.Tell($"log: {formatter(state, exception)}{cause}");
        }
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Dispose()
    {
    }
}
