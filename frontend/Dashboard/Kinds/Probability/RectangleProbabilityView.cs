using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class RectangleProbabilityView : KindView
{
    private const string Root = "rectangleProbability";
    private const string Fixed = $"{Root}.fixedSample";

    public override Study.KindOneofCase Case => Study.KindOneofCase.RectangleProbability;

    public override string Name => "probability";

    public override Topic Topic => Topic.Chances;

    public override string Question => "How likely is it that every limit holds?";

    public override string Answer =>
        "Paste or upload a covariance matrix, and set limits. You get the probability with its error bound, and "
        + "the limits that matter most.";

    public override IReadOnlyList<FormSection> Form { get; } =
    [
        DistributionForm.Section(Root, "Distribution", "A vector of components, counted from 0.", "Mean"),
        new("Limits", "On each component, or on each weighted sum if you give those.",
        [
            new RowsField($"{Root}.rows", "Weighted sums", "A row for each sum, with a weight for each component.")
                { IfEmpty = "none: the limits are on the components" },
            new LimitsField($"{Root}.lower", "Lower limits", "One for all, or one each. Write -inf for none.")
                { IfEmpty = "none" },
            new LimitsField($"{Root}.upper", "Upper limits", "One for all, or one each. Write inf for none.")
                { IfEmpty = "none" },
            new SwitchField($"{Root}.gradient", "Which limits matter", "The derivatives in the limits and the mean."),
            new SwitchField($"{Root}.hessian", "Second derivatives", "And those in the covariance. They take longer."),
        ]),
        new("Accuracy", "The first tolerance that is met stops the work.",
        [
            new EnumField($"{Root}.method", "Method", "Chains and small blocks are computed without sampling.")
            {
                Options =
                [
                    (nameof(Method.Unspecified), "Automatic"),
                    (nameof(Method.Genz), "Genz's method"),
                    (nameof(Method.Markov), "Markov recursion"),
                ],
            },
            new NumberField($"{Root}.relativeTolerance", "Relative tolerance", "For a rare event, such as 1%.")
                { IfEmpty = "none", IsShare = true },
            .. DistributionForm.Sampling(Root),
            HistoryFields.Name(),
            new SwitchField(Fixed, "Fixed sample", "One sample of a set size, as an optimiser uses."),
            new NumberField($"{Fixed}.sampleCount", "Points", "Rounded up to a power of two.") { ShownIf = IsFixed },
            new CountsField($"{Fixed}.order", "Order", "That of an earlier result.")
                { IfEmpty = "automatic", ShownIf = IsFixed },
            new ListField($"{Fixed}.tilt", "Tilt", "That of the same result.") { IfEmpty = "none", ShownIf = IsFixed },
        ]),
    ];

    public override void PrepareForDisplay(Study study) => study.RectangleProbability.Gradient = true;

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result) =>
        new ProbabilityCharts(study.RectangleProbability, result.RectangleProbability).Groups();

    private static bool IsFixed(StudyDraft draft) => draft[Fixed] == SwitchField.On;
}
