using EnergyMesh.Contracts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Runs.V1;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Dashboard.Tests;

public sealed class RecordsFieldTests
{
    private static readonly RecordsField Units = new("unitCommitment.units", "Units", "", "unit");

    [Theory]
    [InlineData("name\tmaxMw\tmustRun\tinitialHours\tcostCurve\r\nA 1\t12.5\tyes\t0\t0:1 12.5:9\r\n\t7\t\t\t\r\n")]
    [InlineData("MaxMw;Name;mustRun;initialHours;costCurve\n12,5;A 1;TRUE;0;0:1 12,5:9\n7;;no;;")]
    [InlineData("name,maxMw,mustRun,initialHours,costCurve\n\"A 1\",12.5,1,0,0:1 12.5:9\n\n,7,,,")]
    public void A_table_is_read_as_spreadsheets_write_it_and_written_back(string text)
    {
        var first = new ThermalUnit { Name = "A 1", MaxMw = 12.5, MustRun = true, InitialHours = 0 };
        first.CostCurve.Add([new CostPoint { CostPerHour = 1 }, new CostPoint { Mw = 12.5, CostPerHour = 9 }]);

        var study = Written(text);

        Assert.Equal([first, new ThermalUnit { MaxMw = 7 }], study.UnitCommitment.Units);
        Assert.Equal(study, Written(Units.Read(study)));
    }

    [Theory]
    [InlineData("name;maxMv\nA;1", "has \"maxMv\" in its first row")]
    [InlineData("maxMw;maxMw\n1;1", "has two columns maxMw")]
    [InlineData("name;maxMw\nA;1\nB", "has 1 cell for unit 2, under 2 names")]
    [InlineData("name;maxMw\nA;1\nB;x", "has \"x\" for unit 2 under maxMw, which is not a number")]
    [InlineData("name;mustRun\nA;maybe", "has \"maybe\" for unit 1 under mustRun; write yes or no")]
    [InlineData("name;startCosts\nA;500", "has \"500\" for unit 1 under startCosts; write pairs as hoursOff:cost")]
    public void A_cell_that_cannot_be_read_is_named(string text, string start) =>
        Assert.StartsWith(start, Assert.Throws<InvalidInputException>(() => Written(text)).Message);

    private static Study Written(string text)
    {
        var study = new Study();
        Units.Write(text, study);
        return study;
    }
}
