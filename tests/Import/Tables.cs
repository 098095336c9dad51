using System.Text;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Import.Tests;

/// <summary>In these tables a bar ends a line, and in the options a single quote stands for a double one.</summary>
internal static class Tables
{
    public const double Gap = double.NaN;
    public const string Berlin = "'timeZone': 'Europe/Berlin'";

    public static TableFile Open(string text, string options = "", Place place = Place.Json) =>
        Open(Encoding.UTF8.GetBytes(text.Replace("|", "\r\n")), options, place);

    public static TableFile Open(byte[] content, string options = "", Place place = Place.Json) =>
        TableFile.Read(content, Parse<TableOptions>(options), place, null, TestContext.Current.CancellationToken);

    public static ImportedSeries Series(string text, string series = "", string table = "") =>
        Open(text, table).ReadSeries(Parse<SeriesOptions>(series));

    public static string Refusal(Func<object> read) => Assert.Throws<InvalidInputException>(read).Message;

    public static string Utc(Timestamp? time) => $"{time?.ToDateTime():yyyy-MM-dd HH:mm}";

    public static T Parse<T>(string fields)
        where T : Google.Protobuf.IMessage, new() =>
        MessageJson.Parse<T>($"{{{fields.Replace('\'', '"')}}}");
}
