using System.Globalization;
using System.Text;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.TestSupport;
using NodaTime;
using static EnergyMesh.Import.Tests.Tables;

namespace EnergyMesh.Import.Tests;

/// <summary>Random series, written in random dialects by code that shares nothing with the reader.</summary>
public class RoundTripTests
{
    private static readonly DateTimeZone Zone = DateTimeZoneProviders.Tzdb["Europe/Berlin"];

    private static readonly string[] Stamps =
    [
        "yyyy-MM-dd HH:mm", "yyyy-MM-ddTHH:mm:sszzz", "dd.MM.yyyy HH:mm:ss", "M/d/yyyy h:mm tt", "dd/MM/yyyy H:mm",
        "yyyyMMddHHmm", "ddd d MMM yyyy HH:mm",
    ];

    [Fact]
    public void Whatever_the_dialect_the_series_comes_back()
    {
        for (var seed = 0; seed < 250; seed++)
        {
            var (content, start, hours, values) = Write(new Random(seed));

            var series = Open(content, Berlin).ReadSeries(new SeriesOptions { Column = "output" });

            Assert.Equal((seed, start, hours), (seed, series.Start.Seconds, series.PeriodHours));
            Assert.Equal(values, series.Values);
        }
    }

    [Fact]
    public void Resampling_keeps_the_energy()
    {
        var random = new Random(1);
        double[] hours = [1.0 / 12, 1.0 / 6, 0.25, 0.5, 1, 2, 3, 24];
        for (var trial = 0; trial < 60; trial++)
        {
            var (from, to) = (Pick(random, hours), Pick(random, hours));
            var values = Enumerable.Range(0, (int)Math.Round(48 / from)).Select(_ => random.Next(1000)).ToList();
            var step = TimeSpan.FromMinutes(Math.Round(60 * from));
            var body = string.Join('|', values.Select((value, i) => $"{DateTime.UnixEpoch + (i * step):s},{value}"));

            var energy = Series($"t,kWh|{body}", $"'periodHours': {to}");
            var power = Series($"t,kW|{body}", $"'periodHours': {to}");

            Assert.Equal(values.Sum(), energy.Values.Sum(), 1e-6);
            Assert.Equal(values.Sum() * from, power.Values.Sum() * to, 1e-6);
        }
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_but_never_crashes_the_reader()
    {
        var (read, refused) = (0, 0);
        for (var seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            var content = Write(random).Content;
            content = content[..random.Next(Math.Min(content.Length, 600))];
            for (var i = random.Next(5); i > 0 && content.Length > 0; i--)
            {
                content[random.Next(content.Length)] = (byte)Pick(random, [.. "0123456789,;.:-\"\n\t /TZ#"]);
            }

            try
            {
                var table = Open(content, Pick(random, "", Berlin, "'stampsAtEnd': true", "'headerRow': 1"));
                var counts = table.Inspect().Columns.Select(column => column.Count);
                var all = table.Columns.Select(name => table.ReadSeries(new() { Column = name })).ToList();
                Assert.Equal(counts, all.Select(series => series.Values.Count));
                read++;
            }
            catch (InvalidInputException)
            {
                refused++;
            }
        }

        Assert.True(read > 30 && refused > 30, $"{read} were read and {refused} refused.");
    }

    [Fact]
    public void A_damaged_download_is_read_or_refused_under_any_option()
    {
        string[] options =
        [
            "", "", Berlin, "'header': false", "'headerRow': 3", "'table': 2", "'periodHours': 0.25", "'year': 2024",
            "'date': '2024-03-31'", "'seriesInRows': true", "'skipRows': ['2-5']", "'timeColumn': 'column 1;column 2'",
            "'stampsAtEnd': true, 'periodHours': 24", "'dayFirst': true",
        ];
        var files = Directory.GetFiles(Repository.PathOf("tests/Import/Downloads"))
            .Where(path => Path.GetExtension(path) is ".csv" or ".txt" or ".epw")
            .Order().Select(File.ReadAllBytes).ToArray();
        var readCount = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var content = Pick(random, files);
            content = content[..random.Next(content.Length)];
            for (var i = random.Next(4); i > 0 && content.Length > 0; i--)
            {
                content[random.Next(Math.Min(content.Length, 400))] = (byte)Pick(random, [.. "019,;.:-\n\t /#"]);
            }

            var fault = Record.Exception(() =>
            {
                var table = Open(content, Pick(random, options));
                Assert.Equal(table.Columns.Count, table.Inspect().Columns.Count);
                table.Columns.Take(2).ToList().ForEach(name => table.ReadSeries(new() { Column = name }));
                readCount++;
            });
            Assert.True(fault is null or InvalidInputException, $"Seed {seed}: {fault}");
        }

        Assert.True(readCount > 50, $"Only {readCount} were read.");
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>A few hours or days that cross a change of the clocks.</summary>
    private static (byte[] Content, long Start, double Hours, double[] Values) Write(Random random)
    {
        var (hours, stamp) = (Pick(random, 0.25, 0.5, 1), Pick(random, Stamps));
        var change = Pick(random, Instant.FromUtc(2024, 3, 31, 1, 0), Instant.FromUtc(2024, 10, 27, 1, 0));
        var start = change - Duration.FromHours(random.Next(2, 8));
        var values = new double[random.Next(40, 80)];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = random.Next(10) switch { 0 => double.NaN, 1 => 0, _ => random.Next(-90_000, 900_000) / 100.0 };
        }

        var (separator, mark, group) = (Pick(random, ",", ";", "\t", "|"), Pick(random, ".", ","), random.Next(3));
        var notation = new NumberFormatInfo
        {
            NumberDecimalSeparator = mark,
            NumberGroupSeparator = group == 0 ? "" : group == 1 ? "\u00A0" : mark == "." ? "," : ".",
        };
        var (missing, padding, quotes) = (Pick(random, "", "-", "n/e", "-999"), Pick(random, "", " "), random.Next(3));
        var rows = values.Select((value, i) => Line(
            (start + Duration.FromHours(hours * i)).InZone(Zone).ToDateTimeOffset().ToString(stamp),
            "ok",
            double.IsNaN(value) ? missing : value.ToString("N2", notation))).ToList();
        if (random.Next(4) == 0)
        {
            rows.Reverse();
        }

        rows.Insert(random.Next(rows.Count), "");
        string[] lines =
        [
            .. Pick<string[]>(random, [], ["Meter 12, Süd", ""], [Line("Exported", "2025-01-01"), Line("Id", "7")]),
            Line("Time", "Status", Pick(random, "Output", "OUTPUT [kW]", "output (kWh)")),
            .. rows,
            .. Pick<string[]>(random, [], ["", "Source: invented"], [Line("Total", "", "12")]),
        ];
        var encoding = Pick(random, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1);
        var text = string.Join(Pick(random, "\n", "\r\n", "\r"), lines);
        byte[] content = [.. random.Next(2) == 0 ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];
        return (content, start.ToUnixTimeSeconds(), hours, values);

        string Line(params string[] cells) => string.Join(separator, cells.Select(cell =>
            quotes == 0 || cell.Contains(separator) ? $"\"{cell}\"" : padding + cell + padding));
    }
}
