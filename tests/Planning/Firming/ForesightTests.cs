using EnergyMesh.Firming;

namespace EnergyMesh.Planning.Tests.Firming;

public class ForesightTests
{
    [Theory]
    [InlineData(false, 1000)]
    [InlineData(true, 120)]
    public void The_backward_pass_earns_what_the_papers_program_does(bool hasBinaries, int plantCount) =>
        Assert.All(Enumerable.Range(0, plantCount), seed =>
        {
            var study = Studies.Random(seed, 1 + (seed % 12));
            var (day, path) = (study.Day(), study.Level(0.5));
            var engagement = Studies.RandomEngagement(seed, day.PeriodCount);
            var final = PaperModel.NearestFinalKwh(day, [path]);
            using var model = new PaperModel(day, hasBinaries, engagement);

            var schedule = new Foresight(day, engagement, path).Schedule();

            Assert.Equal(model.Maximize(model.Profit(path, final))!.Value, schedule.Earnings.Profit, 1e-5);
            Assert.Equal(final, schedule.StoredKwh[^1], 1e-9);
            Assert.All(schedule.ChargeKw.Zip(schedule.DischargeKw), both => Assert.Equal(0, both.First * both.Second));
        });
}
