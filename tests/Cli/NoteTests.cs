namespace EnergyMesh.Cli.Tests;

public sealed class NoteTests : CommandTest
{
    [Fact]
    public async Task A_run_says_once_what_it_assumed_of_a_file_and_what_it_filled()
    {
        Write("t.csv", "time,low,high\n2024-01-01 00:00,-1,1\n2024-01-01 01:00,-1,-\n2024-01-01 02:00,-1,1\n");
        var study = Write("s.json", """
            {"rectangleProbability": {
              "distribution": {"mean": 0, "autoregressive": {"standardDeviation": 1, "correlation": 0}},
              "lower": {"file": "t.csv", "column": "low"},
              "upper": {"file": "t.csv", "column": "high", "fill": "linear"}
            }}
            """);

        var answer = await RunAsync("run", study, "--json");

        Assert.Equal(0, answer.Exit);
        Assert.Collection(
            answer.Error.Trim().Split(Environment.NewLine),
            line => Assert.StartsWith($"{study}: t.csv: The times name no zone, and were read as UTC.", line),
            line => Assert.Equal($"{study}: rectangleProbability.upper: Filled 1 missing value.", line));
    }

    [Fact]
    public async Task A_run_says_that_it_left_out_the_values_before_the_studys_start()
    {
        Write("t.csv", "time,price\n2024-01-01 00:00,1\n2024-01-01 01:00,2\n2024-01-01 02:00,3\n");
        var study = Write("s.json", """
            {"start": "2024-01-01T01:00:00Z", "pumpedStorage": {
              "plant": {"efficiency": 1}, "pricePerMwh": {"file": "t.csv", "column": "price"}
            }}
            """);

        var answer = await RunAsync("run", study, "--json");

        Assert.Contains("pricePerMwh: The values before the study's start, 2024-01-01", answer.Error);
    }
}
