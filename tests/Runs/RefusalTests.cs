using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace EnergyMesh.Runs.Tests;

public class RefusalTests : ServerTest
{
    [Theory]
    [InlineData("""{"hydroWind": {"hydro": {"maxVolumeM3": -1}}}""", "hydroWind.hydro.maxVolumeM3")]
    [InlineData("""{"hydroWind": {}, "timeZone": "Berlin"}""", "timeZone")]
    [InlineData("""{"hydroWind": {}, "start": "1899-12-31T23:59:59Z"}""", "start")]
    [InlineData("""{"hydroWind": {}, "start": "2200-01-01T00:00:00Z"}""", "start")]
    [InlineData("{}", "")]
    public async Task A_refused_study_names_the_field_and_is_not_stored(string json, string field)
    {
        Assert.Equal(field, (await FaultAsync(CreateAsync(MessageJson.Parse<Study>(json)))).Field);
        Assert.Empty((await ListAsync()).Runs);
    }

    [Fact]
    public async Task A_request_without_a_study_is_told_the_kinds() =>
        Assert.Contains("hydroWind", (await FaultAsync(CreateAsync(null))).Description);

    [Fact]
    public async Task A_name_may_have_200_characters_however_they_are_encoded()
    {
        var study = Quick();
        study.Name = string.Concat(Enumerable.Repeat("\U0001F30A", 200));
        study.TimeZone = "Europe/Berlin";
        study.Start = new Timestamp { Seconds = 1_711_839_600 };
        Assert.Equal(study, (await GetAsync((await CreateAsync(study)).Id)).Study);

        study.Name += "!";
        Assert.Equal("name", (await FaultAsync(CreateAsync(study))).Field);
    }

    [Theory]
    [InlineData(-1, "", "pageSize")]
    [InlineData(501, "", "pageSize")]
    [InlineData(500, "next", "pageToken")]
    [InlineData(0, "-4", "pageToken")]
    public async Task A_bad_page_is_refused(int size, string token, string field) =>
        Assert.Equal(field, (await FaultAsync(ListAsync(size, token))).Field);

    private static async Task<Violation> FaultAsync(Task call) =>
        Assert.Single((await Assert.ThrowsAsync<RpcException>(() => call)).AsRefusal()!.Violations);
}
