using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Kinds;

internal static class ForecastForms
{
    private const string Train = "forecastTraining";
    private const string Predict = "prediction";

    public static IReadOnlyList<FormSection> Training { get; } =
    [
        new("History", "At least 20 days. Days with weather after the last measurement are forecast.",
        [
            Name(),
            new NumberField($"{Train}.capacityKw", "Capacity", "The most that the plant generates.") { Unit = "kW" },
            Start(Train),
            new NumberField($"{Train}.periodHours", "Period length", "0.25 for quarter-hours.") { Unit = "h" },
            new ListField($"{Train}.measuredKw", "Measured generation", "Write NaN for a missing value.")
                { Unit = "kW", HasGaps = true },
            Weather(Train, "As known a day ahead. The first row names each column, such as u100 and v100."),
        ]),
        new("Model", "It is stored, so that it can forecast other days.",
        [
            new EnumField($"{Train}.method", "Method", "The blend averages the forest, the LSTM and the flow.")
                { Options = [.. Enum.GetValues<ForecastMethod>().Select(method => ($"{method}", method.Label()))] },
            new TextField($"{Train}.modelName", "Model name", "Shown in the list of models.") { IfEmpty = "no name" },
            new ListField($"{Train}.levels", "Quantile levels", "Rising, and with 50% among them.")
                { AreShares = true, IfEmpty = "10% to 90%" },
            new SwitchField($"{Train}.intraday", "Intraday model", "Also forecast the rest of a day from its start."),
        ]),
        new("Scoring", "Each day is forecast by a model that has not learnt from it.",
        [
            new EnumField($"{Train}.foldLayout", "Held-out days", "Blocks of consecutive days are the harder test.")
            {
                Options =
                [
                    (nameof(FoldLayout.Unspecified), "Automatic"),
                    (nameof(FoldLayout.RandomDays), "Random days"),
                    (nameof(FoldLayout.Blocks), "Blocks"),
                ],
            },
            new NumberField($"{Train}.foldCount", "Folds", "The parts that the days are split into.") { IfEmpty = "5" },
            new NumberField($"{Train}.firstScoredPeriod", "First scored period", "Of each day, counted from 0.")
                { IfEmpty = "0" },
            new NumberField($"{Train}.lastScoredPeriod", "Last scored period", "Of each day, counted from 0.")
                { IfEmpty = "the last" },
        ]),
        new("Training", "The result lists the values chosen for empty fields.",
        [
            new NumberField($"{Train}.memberCount", "Members", "More are steadier, and slower.") { IfEmpty = "3" },
            new NumberField($"{Train}.maxEpochs", "Most epochs", "Networks usually stop earlier.") { IfEmpty = "200" },
            new NumberField($"{Train}.seed", "Seed", "The same seed gives the same model.") { IfEmpty = "1" },
        ]),
        Display(),
    ];

    public static IReadOnlyList<FormSection> Prediction { get; } =
    [
        new("Model", "Choose one on the Models page, or train one.",
        [
            Name(),
            new TextField($"{Predict}.modelId", "Model id", "As the Models page shows it.") { IfEmpty = "none chosen" },
        ]),
        new("Days", "Those with weather after the last measurement are forecast.",
        [
            Start(Predict),
            new NumberField($"{Predict}.periodHours", "Period length", "0.25 for quarter-hours.")
                { Unit = "h", IfEmpty = "the model's" },
            Weather(Predict, "The first row names each column, as when the model was trained."),
            new ListField($"{Predict}.measuredKw", "Latest measurements", "They may end within a day.")
                { Unit = "kW", HasGaps = true, IfEmpty = "none" },
        ]),
        Display(),
    ];

    private static TextField Name() => new("name", "Name", "Shown in the list of runs.") { IfEmpty = "no name" };

    private static InstantField Start(string root) =>
        new($"{root}.historyStart", "Start", "Of the first period, such as 2026-03-29 00:00.") { Unit = "UTC" };

    private static FormSection Display() => new("Display", "The clock of charts and tables.", [new TimeZoneField()]);

    private static WeatherField Weather(string root, string help) => new($"{root}.weather", "Weather forecasts", help);
}
