namespace EnergyMesh.Probability.Engine.Input;

/// <summary>The wording that all checks share.</summary>
internal static class Refusal
{
    public static GaussianInputException OfValue(GaussianInput input, int? index, double value, string allowed) =>
        new(input, index, $"is {value}; it must be {allowed}");

    public static GaussianInputException OfLength(GaussianInput input, int length, string allowed) =>
        new(input, null, $"has {length} {(length == 1 ? "value" : "values")}; it must have {allowed}");
}
