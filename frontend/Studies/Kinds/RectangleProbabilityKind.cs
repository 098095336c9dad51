using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Studies;

internal sealed class RectangleProbabilityKind()
    : StudyKind(Study.KindOneofCase.RectangleProbability, "Gaussian probability")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var answer = result.RectangleProbability;
        var count = study.RectangleProbability.Distribution.Mean.Count;
        var subject = count == 1 ? "the variable lies within its" : $"all {count:N0} components lie within their";
        var probability = answer.Probability == 0 && double.IsFinite(answer.LogProbability)
            ? $"exp({Digits(answer.LogProbability)})"
            : Digits(answer.Probability);
        Figure[] figures =
        [
            new("Probability", probability),
            new("Error bound", $"{answer.ErrorBound:G2}", "absolute, at 99% confidence"),
            new("Natural logarithm", Digits(answer.LogProbability)),
        ];
        Table[] tables = answer.LowerGradient.Count > 0 ? [Value(answer), Gradient(answer)] : [Value(answer)];
        return new Summary($"The probability that {subject} limits is {probability}.", figures, tables, answer.Report);
    }

    private static Table Value(RectangleProbabilityResult answer) => new("probability", "Probability",
    [
        Column.Numbers("probability", "Probability", [answer.Probability], Digits),
        Column.Numbers("error_bound", "Error bound", [answer.ErrorBound], Digits),
        Column.Numbers("log_probability", "Natural logarithm", [answer.LogProbability], Digits),
    ]);

    private static Table Gradient(RectangleProbabilityResult answer) => new("gradient", "Derivatives in the limits",
    [
        Column.Numbers("component", "Component", answer.LowerGradient.Select((_, i) => (double)i), i => $"{i}"),
        Column.Numbers("lower_gradient", "In the lower limit", answer.LowerGradient, Digits),
        Column.Numbers("upper_gradient", "In the upper limit", answer.UpperGradient, Digits),
    ]);

    private static string Digits(double value) => $"{value:G6}";
}
