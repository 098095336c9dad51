using EnergyMesh.Contracts;
using EnergyMesh.Trees.Engine;
using EnergyMesh.Trees.Engine.Commitment;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Commitment.Tests;

/// <summary>A schedule that is right, set against a study or a result with one thing changed.</summary>
public sealed class AuditTests
{
    private static readonly Dictionary<string, Action<UnitCommitmentStudy, UnitCommitmentResult>> Faults = new()
    {
        ["balance of power"] = (study, _) => study.DemandMw[1] += 0.001,
        ["reserve"] = (study, _) => study.ReserveMw[1] = 41,
        ["limits on renewables"] = (study, _) => study.MinRenewableMw.Add([0, 1, 0, 0]),
        ["limits on output"] = (study, _) => study.Units[0].MaxMw = 39,
        ["duty to run"] = (study, _) => study.Units[0].MustRun = true,
        ["minimum time"] = (study, _) => study.Units[0].MinUpHours = 2.1,
        ["ramp up"] = (study, _) => study.Units[0].RampUpMwPerHour = 29,
        ["ramp down"] = (study, _) => study.Units[0].RampDownMwPerHour = 19,
        ["start limit"] = (study, _) => study.Units[0].StartLimitMw = 49,
        ["stop limit"] = (study, _) => study.Units[0].StopLimitMw = 49,
        ["limit of the turbines"] = (study, _) => study.Plants[0].MaxGenerationMw = 3,
        ["limit of the pumps"] = (study, _) => study.Plants[0].MaxPumpingMw = 4,
        ["limits of the reservoir"] = (study, _) => study.Plants[0].CapacityMwh = 3,
        ["balance of storage"] = (study, _) => study.Plants[0].Efficiency = 0.79,
        ["end level"] = (study, _) => study.Plants[0].FinalMwh = 1,
        ["it costs 170"] = (study, _) => study.Units[0].StartCosts[1].HoursOff = 3,
        ["lower bound of 161"] = (_, result) => result.LowerBound = 161,
    };

    public static TheoryData<string> Names => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_audit_finds(string fault)
    {
        var study = new UnitCommitmentStudy { PeriodHours = 1, DemandMw = { 0, 35, 34, 0 } };
        study.ReserveMw.Add([0, 0, 0, 0]);
        study.Units.Add(new ThermalUnit { MinMw = 10, MaxMw = 50, CostPerMwh = 2, InitialHours = 2 });
        study.Units[0].StartCosts.Add([new StartCost { Cost = 20 }, new StartCost { HoursOff = 4, Cost = 30 }]);
        study.Plants.Add(new StoragePlant { MaxGenerationMw = 5, MaxPumpingMw = 5, Efficiency = 0.8, CapacityMwh = 9 });
        var result = new UnitCommitmentResult { ExpectedCost = 160, LowerBound = 150, RenewableMw = { 0, 0, 0, 0 } };
        result.Units.Add(new UnitSchedule
        {
            On = { false, true, true, false },
            OutputMw = { 0, 40, 30, 0 },
            ReserveMw = { 0, 10, 20, 0 },
        });
        result.Plants.Add(new PlantSchedule
        {
            GenerationMw = { 0, 0, 4, 0 },
            PumpingMw = { 0, 5, 0, 0 },
            LevelMwh = { 0, 4, 0, 0 },
        });
        var audit = new ScheduleAudit(study, ScenarioTree.Chain(4), result);
        audit.Check();

        Faults[fault](study, result);

        Assert.Contains(fault, Assert.Throws<SolverException>(audit.Check).Message);
    }
}
