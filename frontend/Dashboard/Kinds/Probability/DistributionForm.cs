using EnergyMesh.Dashboard.Forms;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>The inputs that the probability studies share, for the study at a path.</summary>
internal static class DistributionForm
{
    public static FormSection Section(string root, string title, string help, string meanLabel) => new(title, help,
    [
        .. Gaussian($"{root}.distribution", meanLabel, shownIf: _ => true),
        new NumberField($"{root}.degreesOfFreedom", "Degrees of freedom", "For a t, whose tails are heavier.")
            { IfEmpty = "Gaussian" },
    ]);

    /// <summary>The inputs of the <c>GaussianDistribution</c> at a path.</summary>
    public static Field[] Gaussian(string path, string meanLabel, Func<StudyDraft, bool> shownIf)
    {
        return
        [
            new SeriesField($"{path}.mean", meanLabel, "Its unit is that of all else.")
                { SetsLength = true, ShownIf = shownIf },
            new CaseField(path, "Covariance", "In a chain, each value depends on the past only through the one before.")
            {
                Options = [("dense", "A matrix"), ("autoregressive", "A steady chain"), ("markov", "Any chain")],
                ShownIf = shownIf,
            },
            new SquareMatrixField($"{path}.dense.values", "Covariance matrix", "Symmetric; it may be singular.")
                { ShownIf = Is("dense") },
            new NumberField($"{path}.autoregressive.standardDeviation", "Standard deviation", "Of every value.")
                { ShownIf = Is("autoregressive") },
            new NumberField($"{path}.autoregressive.correlation", "Correlation", "Of neighbours, between -1 and 1.")
                { ShownIf = Is("autoregressive") },
            new SeriesField($"{path}.markov.standardDeviations", "Standard deviations", "One for each value.")
                { ShownIf = Is("markov") },
            new ListField($"{path}.markov.correlations", "Correlations", "Of each value with the next: one fewer.")
                { ShownIf = Is("markov") },
        ];

        Func<StudyDraft, bool> Is(string form) => draft => shownIf(draft) && draft[path] == form;
    }

    public static Field[] Sampling(string root) =>
    [
        new NumberField($"{root}.absoluteTolerance", "Absolute tolerance", "The error allowed in the probability.")
            { IfEmpty = "automatic" },
        new NumberField($"{root}.maxSampleCount", "Most points", "Sampling stops here.") { IfEmpty = "automatic" },
        new NumberField($"{root}.seed", "Seed", "The same seed gives the same answer.") { IfEmpty = "0" },
    ];
}
