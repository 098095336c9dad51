using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EnergyMesh.Contracts.Tests;

public class MessageJsonTests
{
    private const string Full = """
        {"name": "Tür 🌬", "start": "2024-03-31T00:00:00+01:00", "time_zone": "Europe/Berlin",
         "rectangleProbability": {"distribution": {"mean": [0, 1.5e0], "dense": {"values": [1, 0.5, 0.5, 1]}},
          "lower": ["-Infinity", "-1"], "upper": null, "method": "METHOD_GENZ", "gradient": true, "seed": 4000000000,
          "absoluteTolerance": 0, "fixedSample": {"sampleCount": 1e3, "order": [1, 0]}}}
        """;

    [Fact]
    public void Plain_JSON_reads_as_the_protobuf_library_reads_it() =>
        Assert.Equal(JsonParser.Default.Parse<Study>(Full), MessageJson.Parse<Study>(Full));

    [Fact]
    public void What_is_written_reads_back_with_its_zeros()
    {
        var study = MessageJson.Parse<Study>(Full);

        Assert.Equal(study, MessageJson.Parse<Study>(MessageJson.Format(study)));
        Assert.Contains("\"probability\": 0,", MessageJson.Format(new RectangleProbabilityResult()));
    }

    [Fact]
    public void A_byte_order_mark_comments_trailing_commas_and_constant_series_are_accepted()
    {
        var study = MessageJson.Parse<Study>("\uFEFF" + """
            // Tomorrow
            {"hydroWind": {"demandMw": 7, "pricePerMwh": [1, 2, 3,], /* dry */ "hydro": {"inflowM3PerHour": 0},
                           "sweep": {"reliabilities": [0.1, 0.2, 0.3, 0.4]},},}
            """).HydroWind;

        Assert.Equal([7, 7, 7], study.DemandMw);
        Assert.Equal([0, 0, 0], study.Hydro.InflowM3PerHour);
    }

    [Fact]
    public void Bare_special_numbers_are_numbers_but_not_inside_text()
    {
        var study = MessageJson.Parse<Study>("""
            {"name": "a \" NaN", /* " */ "hydroWind": { // "
             "pricePerMwh": [NaN, -Infinity, Infinity, "NaN"]}}
            """);

        Assert.Equal("a \" NaN", study.Name);
        Assert.Equal(
            [double.NaN, double.NegativeInfinity, double.PositiveInfinity, double.NaN], study.HydroWind.PricePerMwh);
    }

    [Theory]
    [InlineData(" \n", "The text is empty")]
    [InlineData("[]", "The text is a list")]
    [InlineData("{\n  'name': 'a'\n  'x': 1}", "The JSON is broken at line 3, column 3")]
    [InlineData("{'hydrowind': {}}", "hydrowind is not a known field. Did you mean hydroWind?")]
    [InlineData("{'hydroWind': {'price': 1}}", "hydroWind.price is not a known field. Did you mean pricePerMwh?")]
    [InlineData("{'colour': 1}", "colour is not a known field. Known names: name, start,")]
    [InlineData("{'timeZone': 'a', 'time_zone': 'b'}", "time_zone is given twice.")]
    [InlineData("{'hydroWind': {}, 'rectangleProbability': {}}", "rectangleProbability cannot be given together")]
    [InlineData("{'hydroWind': 5}", "hydroWind is 5; it must be an object")]
    [InlineData("{'hydroWind': {'demandMw': [1, null]}}", "hydroWind.demandMw[1] is null; it must be a number.")]
    [InlineData("{'hydroWind': {'demandMw': ['1,5']}}", "hydroWind.demandMw[0] is \"1,5\"; it must be a number.")]
    [InlineData("{'hydroWind': {'demandMw': {'file': 'a'}}}", "hydroWind.demandMw.column is missing")]
    [InlineData("{'hydroWind': {'demandMw': {'file': 'a', 'column': 'b'}}}", "hydroWind.demandMw names a file, which")]
    [InlineData("{'hydroWind': {'demandMw': {'flie': 'a'}}}", "hydroWind.demandMw.flie is not a known field. Did you")]
    [InlineData("{'hydroWind': {'demandMw': {'from': 2024}}}", "hydroWind.demandMw.from is 2024; it must be text")]
    [InlineData("{'hydroWind': {'periodHours': 1e999}}", "hydroWind.periodHours is 1e999")]
    [InlineData("{'hydroWind': {'startCount': 1.5}}", "hydroWind.startCount is 1.5; it must be a whole number")]
    [InlineData("{'hydroWind': {'seed': -1}}", "hydroWind.seed is -1; it must be a whole number from 0")]
    [InlineData("{'hydroWind': {'method': 'genz'}}", "hydroWind.method is \"genz\"; it must be one of METHOD_AUTO,")]
    [InlineData("{'hydroWind': {'sweep': {'reliabilities': 1}}}", "hydroWind.sweep.reliabilities is 1; it must be")]
    [InlineData("{'start': '2024-02-30T00:00:00Z'}", "start is \"2024-02-30T00:00:00Z\"; it must be a time")]
    [InlineData("{'name': '\\ud800'}", "name is \"\\ud800\"; it must be text")]
    public void A_mistake_is_named_with_its_place(string json, string message)
    {
        var refusal = Assert.Throws<InvalidInputException>(() => MessageJson.Parse<Study>(json.Replace('\'', '"')));

        Assert.StartsWith(message, refusal.Message);
    }

    [Fact]
    public void No_edit_of_a_study_throws_anything_but_a_refusal()
    {
        const string characters = "{}[]\",:0-e.\\ a";
        var random = new Random(1);
        for (var edit = 0; edit < 5000; edit++)
        {
            var at = random.Next(Full.Length - 3);
            var text = $"{Full[..at]}{characters[random.Next(characters.Length)]}{Full[(at + random.Next(4))..]}";

            Assert.True(Record.Exception(() => MessageJson.Parse<Study>(text)) is null or InvalidInputException, text);
        }
    }

    [Fact]
    public void The_reader_knows_the_type_of_every_field_of_a_study()
    {
        Assert.All(Misfits(Study.Descriptor), json =>
            Assert.Throws<InvalidInputException>(() => MessageJson.Parse<Study>(json)));

        // For each field, a study that gives it a list in a list.
        static IEnumerable<string> Misfits(MessageDescriptor message) =>
            from field in message.Fields.InDeclarationOrder()
            from inner in field.FieldType == FieldType.Message ? Misfits(field.MessageType) : ["[[]]"]
            select $"{{\"{field.JsonName}\": {(field.IsRepeated ? $"[{inner}]" : inner)}}}";
    }
}
