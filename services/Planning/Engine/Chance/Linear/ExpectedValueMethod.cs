namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>Problem (11): every random quantity is at its mean.</summary>
internal static class ExpectedValueMethod
{
    public static ChancePlan Solve(ChanceModel model, IReadOnlyList<double> mean, Effort effort)
    {
        using var master = new LinearMaster(model);
        foreach (var row in model.Promises.SelectMany(promise => promise.Rows))
        {
            var expected = row.In(mean);
            master.AddRow(row.Limits.From(expected.Constant), expected.Terms);
        }

        effort.Step();
        return ChancePlan.Of("Expected values", model, master.Solve(effort));
    }
}
