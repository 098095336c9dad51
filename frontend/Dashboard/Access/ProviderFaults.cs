using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Dashboard.Access;

/// <summary>Ends a failed sign-in at the provider: the visitor learns whom to ask, and the log has the cause.</summary>
internal static partial class ProviderFaults
{
    /// <summary>The errors of OAuth 2.0 that only whoever registered this server can mend.</summary>
    private static readonly string[] ClientErrors =
        ["invalid_client", "unauthorized_client", "invalid_scope", "invalid_redirect_uri", "invalid_request"];

    public static void Report(HttpContext context, Exception error, string? next) =>
        Report(context, Classify(error), error.Message, next);

    public static void Report(HttpContext context, SignInFault fault, string cause, string? next)
    {
        LogFailure(context.RequestServices.GetRequiredService<ILogger<SignIn>>(), fault, cause);
        context.Response.Redirect(SignInRoutes.Failed(fault, next));
    }

    private static SignInFault Classify(Exception? error) => error switch
    {
        null => SignInFault.Provider,
        HttpRequestException or IOException or OperationCanceledException => SignInFault.Unreachable,
        _ when ClientErrors.Contains(error.Data["error"]) => SignInFault.Client,
        _ => Classify(error.InnerException),
    };

    [LoggerMessage(LogLevel.Warning, "A sign-in through the OpenID Connect provider failed ({Fault}). {Cause}")]
    private static partial void LogFailure(ILogger logger, SignInFault fault, string cause);
}
