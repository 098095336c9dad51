using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Studies;

internal sealed class RectangleProbabilityKind()
    : StudyKind(Study.KindOneofCase.RectangleProbability, "Joint probability")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var (question, answer) = (study.RectangleProbability, result.RectangleProbability);
        var subject = (question.Rows.Count, question.Distribution.Mean.Count) switch
        {
            (0, 1) => "the variable lies within its",
            (0, var count) => $"all {count:N0} components lie within their",
            (1, _) => "the weighted sum lies within its",
            (var count, _) => $"all {count:N0} weighted sums lie within their",
        };
        var underflows = answer.Probability == 0 && double.IsFinite(answer.LogProbability);
        var probability = underflows ? $"exp({Digits(answer.LogProbability)})" : Digits(answer.Probability);
        var confidence = answer.Method == Method.Genz ? ", at 99% confidence" : "";
        List<Figure> figures =
        [
            new("Probability", probability),
            underflows
                ? new("Error bound", $"{answer.RelativeErrorBound:G2}", $"relative{confidence}")
                : new("Error bound", $"{answer.ErrorBound:G2}", $"absolute{confidence}"),
            new("Natural logarithm", Digits(answer.LogProbability)),
        ];
        if (LimitWeight.Ranked(question, answer) is [var first, ..])
        {
            figures.Add(new("Matters most", first.Name, first.Side));
        }

        var tables = Tables(question, answer).Where(table => table.RowCount > 0).ToList();
        return new Summary($"The probability that {subject} limits is {probability}.", figures, tables, answer.Report);
    }

    private static IEnumerable<Table> Tables(RectangleProbabilityStudy question, RectangleProbabilityResult answer)
    {
        yield return new("probability", "Probability",
        [
            Column.Numbers("probability", "Probability", [answer.Probability], Digits),
            Column.Numbers("error_bound", "Error bound", [answer.ErrorBound], Digits),
            Column.Numbers("log_probability", "Natural logarithm", [answer.LogProbability], Digits),
        ]);
        yield return new("gradient", "Derivatives in the limits",
        [
            question.Rows.Count > 0
                ? Indices("row", "Row", answer.LowerGradient.Count)
                : Indices("component", "Component", answer.LowerGradient.Count),
            Column.Numbers("lower_gradient", "In the lower limit", answer.LowerGradient, Digits),
            Column.Numbers("upper_gradient", "In the upper limit", answer.UpperGradient, Digits),
        ]);
        yield return new("mean-gradient", "Derivatives in the mean",
        [
            Indices("component", "Component", question.Rows.Count > 0 ? answer.MeanGradient.Count : 0),
            Column.Numbers("mean_gradient", "In the mean", question.Rows.Count > 0 ? answer.MeanGradient : [], Digits),
        ]);

        var limitCount = (int)Math.Sqrt(answer.Hessian.Count);
        yield return Symmetric("hessian", "Second derivatives in the limits", answer.Hessian, limit =>
            $"{(limit < limitCount / 2 ? "lower" : "upper")} {limit % (limitCount / 2)}");
        yield return Symmetric(
            "covariance-gradient", "Derivatives in the covariance", answer.CovarianceGradient, i => $"component {i}");
    }

    /// <summary>The entries on and above the diagonal that are not 0, one in each row.</summary>
    private static Table Symmetric(string name, string title, RepeatedField<double> matrix, Func<int, string> label)
    {
        var size = (int)Math.Sqrt(matrix.Count);
        var entries = Enumerable.Range(0, matrix.Count).Where(k => k / size <= k % size && matrix[k] != 0).ToList();
        return new Table(name, title,
        [
            Column.Texts("first", "First", entries.Select(k => label(k / size))),
            Column.Texts("second", "Second", entries.Select(k => label(k % size))),
            Column.Numbers("derivative", "Derivative", entries.Select(k => matrix[k]), Digits),
        ]);
    }

    private static Column Indices(string name, string heading, int count) =>
        Column.Numbers(name, heading, Enumerable.Range(0, count).Select(i => (double)i), i => $"{i}");

    private static string Digits(double value) => $"{value + 0.0:G6}";
}
