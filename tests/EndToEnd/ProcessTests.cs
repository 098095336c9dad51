using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.EndToEnd.Tests;

public class ProcessTests
{
    [Fact]
    public async Task Services_in_their_own_processes_give_the_answers_that_one_process_gives()
    {
        var data = Directory.CreateTempSubdirectory();
        var services = new List<Command>();
        try
        {
            var (settings, address) = (new List<string> { "--DataDir", data.FullName }, "");
            foreach (var name in new[] { "Probability", "Forecasting", "Trees", "Planning", "Control", "Runs" })
            {
                var program = name == "Runs" ? "EnergyMesh.Runs" : $"EnergyMesh.{name}.Service";
                services.Add(new Command(Command.Built(program), [.. settings]));
                address = await services[^1].AddressAsync();
                settings.AddRange($"--Services:{name}", address);
            }

            Assert.Equal(await ProfitsAsync(), await ProfitsAsync("--server", address));
        }
        finally
        {
            services.ForEach(service => service.Dispose());
            data.Delete(recursive: true);
        }
    }

    private static async Task<double[]> ProfitsAsync(params string[] options)
    {
        string[] studies = ["examples/hydro-wind.json", "examples/firming-backtest.json"];
        using var run = new Command(Command.EnergyMesh, ["run", .. studies, "--json", .. options]);
        var (exitCode, output, errors) = await run.FinishAsync();
        Assert.True(exitCode == 0, output + errors);
        var results = output.Trim().Split('\n').Select(MessageJson.Parse<StudyResult>).ToList();
        return [results[0].HydroWind.Profit, .. results[1].FirmingBacktest.Strategies.Select(own => own.Profit)];
    }
}
