using System.Diagnostics;

namespace EnergyMesh.Hosting;

/// <summary>
/// Reads the first <c>traceparent</c> of a request. A sidecar appends its own to the caller's, and the two together are
/// no valid header. The caller's span is the better parent, since the sidecar's is seldom exported.
/// </summary>
internal sealed class FirstParentPropagator(DistributedContextPropagator standard) : DistributedContextPropagator
{
    public override IReadOnlyCollection<string> Fields => standard.Fields;

    public override void Inject(Activity? activity, object? carrier, PropagatorSetterCallback? setter) =>
        standard.Inject(activity, carrier, setter);

    public override IEnumerable<KeyValuePair<string, string?>>? ExtractBaggage(
        object? carrier, PropagatorGetterCallback? getter) => standard.ExtractBaggage(carrier, getter);

    public override void ExtractTraceIdAndState(
        object? carrier, PropagatorGetterCallback? getter, out string? traceId, out string? traceState)
    {
        standard.ExtractTraceIdAndState(carrier, getter is null ? null : GetField, out traceId, out traceState);

        // ASP.NET Core gives the values of a repeated header as one text, with commas between them.
        void GetField(object? headers, string name, out string? value, out IEnumerable<string>? values)
        {
            getter!(headers, name, out value, out values);
            if (name == "traceparent")
            {
                value = value?.Split(',')[0].Trim();
            }
        }
    }
}
