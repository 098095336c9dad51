using System.Diagnostics;
using System.Globalization;
using CsvHelper;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Import;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Benchmarks;

/// <summary>
/// A million quarter-hours and a tenth of them, as a German export has them: semicolons, decimal commas and local time.
/// Times are the process's CPU seconds, the least of several runs.
/// </summary>
internal static class ImportBenchmarks
{
    private const string Zone = "Europe/Berlin";
    private const int Repeats = 5;

    // The peers are told the dialect and the format, and take the repeated hour as it comes.
    private const string InR = """
        time <- system.time({
          table <- read.csv2(commandArgs(TRUE)[1], colClasses = c("character", "numeric", "numeric", "numeric"))
          times <- as.POSIXct(table[[1]], format = "%d.%m.%Y %H:%M", tz = "Europe/Berlin")
          means <- colMeans(table[-1])
        })
        cat(time[[1]] + time[[2]], means[[1]])
        """;

    public static async Task RunAsync(Product _)
    {
        var folder = Directory.CreateTempSubdirectory();
        var seconds = new List<double>();
        MarkdownTable.Head("Rows", "File", "Reader", "CsvHelper and .NET", "R", "Peak memory of `inspect`");
        foreach (var rowCount in new[] { 100_000, 1_000_000 })
        {
            var path = Path.Combine(folder.FullName, $"{rowCount}.csv");
            await File.WriteAllLinesAsync(path, Lines(rowCount));
            var (ours, plain) = (Time(() => Inspect(path, rowCount)), Time(() => ReadPlainly(path)));
            var r = await InRAsync(path);
            if (Math.Abs(ours.Mean - plain.Mean) > 1e-6 || Math.Abs(ours.Mean - r.Mean) > 1e-3)
            {
                throw new InvalidOperationException($"The means differ: {ours.Mean}, {plain.Mean} and {r.Mean}.");
            }

            seconds.Add(ours.Seconds);
            MarkdownTable.Row(
                $"{rowCount:N0}",
                $"{new FileInfo(path).Length / 1e6:F0} MB",
                $"{ours.Seconds:F3} s",
                $"{plain.Seconds:F3} s ({plain.Seconds / ours.Seconds:F1}×)",
                $"{r.Seconds:F2} s ({r.Seconds / ours.Seconds:F1}×)",
                $"{await PeakMegabytesAsync(path):F0} MB");
        }

        Console.WriteLine($"\nTen times the rows take {seconds[1] / seconds[0]:F1} times as long.");
        folder.Delete(recursive: true);
    }

    private static IEnumerable<string> Lines(int rowCount)
    {
        var (random, zone) = (new Random(1), TimeZoneInfo.FindSystemTimeZoneById(Zone));
        var start = new DateTime(1997, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        return Enumerable.Range(0, rowCount)
            .Select(row => TimeZoneInfo.ConvertTimeFromUtc(start.AddMinutes(15.0 * row), zone))
            .Select(time => $"{time:dd.MM.yyyy HH:mm};{Number(300)};{Number(5000)};{Number(30)}")
            .Prepend("Datum;Preis [EUR/MWh];Last [kW];Wind [m/s]");

        string Number(double most) => $"{most * random.NextDouble():F2}".Replace('.', ',');
    }

    /// <summary>Short work is repeated, since the clock of CPU time ticks in hundredths of a second.</summary>
    private static (double Seconds, double Mean) Time(Func<double> work)
    {
        var (best, mean) = (double.PositiveInfinity, work());
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            var (start, count) = (Environment.CpuUsage.TotalTime, 0);
            for (; (Environment.CpuUsage.TotalTime - start).TotalSeconds < 0.5; count++)
            {
                work();
            }

            best = Math.Min(best, (Environment.CpuUsage.TotalTime - start).TotalSeconds / count);
        }

        return (best, mean);
    }

    private static double Inspect(string path, int rowCount)
    {
        var table = TableFile.Read(File.ReadAllBytes(path), new TableOptions { TimeZone = Zone }, Place.Json).Inspect();
        return table.Columns.All(column => (column.Count, column.MissingCount) == (rowCount, 0))
            ? table.Columns[0].Mean
            : throw new InvalidOperationException("Rows were lost.");
    }

    private static double ReadPlainly(string path)
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById(Zone);
        var comma = new NumberFormatInfo { NumberDecimalSeparator = "," };
        var rows = new List<(DateTime Time, double Price, double Load, double Wind)>();
        using var reader = CsvReader.FromFile(path, new CsvReaderOptions { Separator = ';' });
        while (reader.Read())
        {
            var local = DateTime.ParseExact(reader.GetString(0), "dd.MM.yyyy HH:mm", CultureInfo.InvariantCulture);
            rows.Add((TimeZoneInfo.ConvertTimeToUtc(local, zone), Number(1), Number(2), Number(3)));
        }

        return rows.Average(row => row.Price);

        double Number(int field) => double.Parse(reader.GetSpan(field), NumberStyles.Float, comma);
    }

    private static async Task<(double Seconds, double Mean)> InRAsync(string path)
    {
        var figures = (await OutputAsync("Rscript", "-e", InR, path)).Split(' ');
        return (double.Parse(figures[0]), double.Parse(figures[1]));
    }

    /// <summary>The whole command, runtime included. It must have been built.</summary>
    private static async Task<double> PeakMegabytesAsync(string path)
    {
        const string measure = "import resource, subprocess, sys; "
            + "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True); "
            + "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)";
        var command = Directory
            .GetFiles(Repository.PathOf("frontend/Cli/bin"), "energymesh.dll", SearchOption.AllDirectories)
            .MaxBy(File.GetLastWriteTimeUtc)!;
        var kibibytes = await OutputAsync(
            "python3", "-c", measure, "dotnet", command, "inspect", path, "--time-zone", Zone);
        return double.Parse(kibibytes) * 1024 / 1e6;
    }

    private static async Task<string> OutputAsync(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? output.Trim()
            : throw new InvalidOperationException($"{program} ended with exit code {process.ExitCode}.");
    }
}
