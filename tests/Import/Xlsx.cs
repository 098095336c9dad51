using System.IO.Compression;
using System.Xml.Linq;

namespace EnergyMesh.Import.Tests;

/// <summary>Writes the smallest workbook that Excel opens.</summary>
internal static class Xlsx
{
    private static readonly XNamespace Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static readonly XNamespace Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static readonly XNamespace Package = "http://schemas.openxmlformats.org/package/2006/relationships";

    public static byte[] Of(params (string Name, object?[][] Rows)[] sheets) => Of(countsFrom1904: false, sheets);

    public static byte[] Of(bool countsFrom1904, params (string Name, object?[][] Rows)[] sheets)
    {
        using var content = new MemoryStream();
        using (var archive = new ZipArchive(content, ZipArchiveMode.Create))
        {
            var entries = sheets.Select((sheet, i) => Element(
                "sheet", Is("name", sheet.Name), Is("sheetId", i + 1), Is(Office + "id", $"r{i}")));
            var links = sheets.Select((_, i) => new XElement(
                Package + "Relationship",
                Is("Id", $"r{i}"),
                Is("Type", $"{Office}/worksheet"),
                Is("Target", $"worksheets/sheet{i + 1}.xml")));

            // The built-in formats 22 and 20 are a date with its time, and a time alone.
            var formats = new[] { 0, 22, 20 }
                .Select(id => Element("xf", Is("numFmtId", id), Is("applyNumberFormat", 1)));
            var epoch = Element("workbookPr", Is("date1904", countsFrom1904 ? 1 : 0));
            Add("xl/workbook.xml", Element("workbook", epoch, Element("sheets", entries)));
            Add("xl/_rels/workbook.xml.rels", new XElement(Package + "Relationships", links));
            Add("xl/styles.xml", Element("styleSheet", Element("cellXfs", formats)));
            foreach (var (i, sheet) in sheets.Index())
            {
                var rows = Element("sheetData", sheet.Rows.Select(Row));
                Add($"xl/worksheets/sheet{i + 1}.xml", Element("worksheet", rows));
            }

            void Add(string path, XElement root)
            {
                using var stream = archive.CreateEntry(path).Open();
                root.Save(stream, SaveOptions.DisableFormatting);
            }
        }

        return content.ToArray();
    }

    private static XElement Row(object?[] cells, int row) => Element(
        "row",
        Is("r", row + 1),
        cells.Select((value, column) => Element("c", Is("r", $"{(char)('A' + column)}{row + 1}"), Content(value))));

    private static object[] Content(object? value) => value switch
    {
        null => [],
        string text => [Is("t", "inlineStr"), Element("is", Element("t", text))],
        DateTime time => [Is("s", 1), Element("v", time.ToOADate())],
        TimeSpan clock => [Is("s", 2), Element("v", clock.TotalDays)],
        _ => [Element("v", value)],
    };

    private static XElement Element(string name, params object[] content) => new(Main + name, content);

    private static XAttribute Is(XName name, object value) => new(name, value);
}
