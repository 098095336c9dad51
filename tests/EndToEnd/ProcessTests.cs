using System.Text.Json;

namespace EnergyMesh.EndToEnd.Tests;

public class ProcessTests
{
    [Fact]
    public async Task Three_services_in_their_own_processes_give_the_plan_that_one_process_gives()
    {
        var data = Directory.CreateTempSubdirectory();
        using (var probability = new Command(Command.Built("EnergyMesh.Probability.Service")))
        {
            string[] toProbability = ["--Services:Probability", await probability.AddressAsync()];
            using var planning = new Command(Command.Built("EnergyMesh.Planning.Service"), toProbability);
            string[] toBoth = [.. toProbability, "--Services:Planning", await planning.AddressAsync()];
            using var runs = new Command(Command.Built("EnergyMesh.Runs"), [.. toBoth, "--DataDir", data.FullName]);

            Assert.Equal(await SaleAsync(), await SaleAsync("--server", await runs.AddressAsync()));
        }

        data.Delete(recursive: true);
    }

    private static async Task<string> SaleAsync(params string[] options)
    {
        using var run = new Command(Command.EnergyMesh, ["run", "examples/hydro-wind.json", "--json", .. options]);
        var (exitCode, output, errors) = await run.FinishAsync();
        Assert.True(exitCode == 0, output + errors);
        return JsonElement.Parse(output).GetProperty("hydroWind").GetProperty("saleMw").GetRawText();
    }
}
