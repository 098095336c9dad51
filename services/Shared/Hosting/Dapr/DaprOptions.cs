namespace EnergyMesh.Hosting;

/// <summary>The sidecar of this process. A class, since a record would print its tokens.</summary>
public sealed class DaprOptions
{
    private const int LongestReorderSeconds = 60;

    /// <summary>The gRPC address of the sidecar. Without one, Dapr is not used.</summary>
    public Uri? Endpoint { get; init; }

    /// <summary>What this process sends to the sidecar as <c>dapr-api-token</c>.</summary>
    public string? ApiToken { get; init; }

    /// <summary>What the sidecar sends as <c>dapr-api-token</c>. With it set, calls need credentials.</summary>
    public string? AppToken { get; init; }

    /// <summary>The name of the pub/sub component that carries the events.</summary>
    public string PubSub { get; init; } = "pubsub";

    /// <summary>
    /// How long a measurement that has overtaken another waits for it. The default is long beside a step, which takes
    /// milliseconds, and short beside a period, which is at least a minute.
    /// </summary>
    public double ReorderSeconds { get; init; } = 2;

    /// <summary>The settings that stand for the variables which Dapr gives to an app.</summary>
    internal static IEnumerable<KeyValuePair<string, string?>> FromVariables()
    {
        var endpoint = Variable("DAPR_GRPC_ENDPOINT")
            ?? (Variable("DAPR_GRPC_PORT") is { } port ? $"127.0.0.1:{port}" : null);
        if (endpoint?.Contains("://") == false)
        {
            endpoint = $"{(endpoint.Contains("tls=true") ? "https" : "http")}://{endpoint.Split('?')[0]}";
        }

        return new Dictionary<string, string?>
        {
            [$"Dapr:{nameof(Endpoint)}"] = endpoint,
            [$"Dapr:{nameof(ApiToken)}"] = Variable("DAPR_API_TOKEN"),
            [$"Dapr:{nameof(AppToken)}"] = Variable("APP_API_TOKEN"),
        }.Where(setting => setting.Value is not null);

        static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is [_, ..] set ? set : null;
    }

    internal void Check()
    {
        if (Endpoint is not (null or { IsAbsoluteUri: true, Scheme: "http" or "https" }))
        {
            throw new InvalidOperationException(
                $"Dapr:Endpoint is \"{Endpoint}\"; it must be an address such as http://127.0.0.1:50001.");
        }

        if (string.IsNullOrEmpty(PubSub))
        {
            throw new InvalidOperationException("Dapr:PubSub is empty; it must name a pub/sub component.");
        }

        if (ReorderSeconds is not (>= 0 and <= LongestReorderSeconds))
        {
            throw new InvalidOperationException(
                $"Dapr:ReorderSeconds is {ReorderSeconds}; it must be from 0 to {LongestReorderSeconds}.");
        }

        CheckToken(nameof(ApiToken), ApiToken);
        CheckToken(nameof(AppToken), AppToken);
        if (AppToken is [_, ..] && (AppToken.Length < AccessOptions.ShortestSecret || AppToken.Contains(',')))
        {
            throw new InvalidOperationException(
                $"Dapr:AppToken (APP_API_TOKEN) needs at least {AccessOptions.ShortestSecret} characters, and no "
                    + "comma. Make one with: openssl rand -hex 32");
        }
    }

    // A secret that was made from a file often ends in a line break, which no header can carry.
    private static void CheckToken(string name, string? token)
    {
        if (token?.Any(letter => letter is <= ' ' or > '~') == true)
        {
            throw new InvalidOperationException($"Dapr:{name} must be ASCII, without spaces or line breaks.");
        }
    }
}
