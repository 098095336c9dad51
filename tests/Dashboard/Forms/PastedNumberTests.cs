using CsCheck;
using EnergyMesh.Contracts;
using EnergyMesh.Dashboard.Forms;

namespace EnergyMesh.Dashboard.Tests;

public sealed class PastedNumberTests
{
    [Theory]
    [InlineData("25.12\r\n15.59\r\n", 25.12, 15.59)]
    [InlineData("25,12\n15,59", 25.12, 15.59)]
    [InlineData("25,12\t-3\t\n", 25.12, -3.0)]
    [InlineData("25,12; 15,59;\n7", 25.12, 15.59, 7.0)]
    [InlineData("25.12, 15.59,\n  7,", 25.12, 15.59, 7.0)]
    [InlineData("1 2.5 3", 1.0, 2.5, 3.0)]
    [InlineData("\u22124,5\n1,8E-05", -4.5, 1.8e-5)]
    [InlineData(".5", 0.5)]
    [InlineData("0,125", 0.125)]
    [InlineData("1.125", 1.125)]
    [InlineData("1,234.5\n600,000", 1234.5, 600000.0)]
    [InlineData("1.234,5\n600.000", 1234.5, 600000.0)]
    [InlineData("12,125\n7,5", 12.125, 7.5)]
    [InlineData("2,400,000", 2400000.0)]
    [InlineData("2.400.000", 2400000.0)]
    [InlineData("2'400'000", 2400000.0)]
    [InlineData("650 000", 650000.0)]
    [InlineData("650\u202F500,5", 650500.5)]
    public void Text_with_one_reading_is_read(string text, params double[] expected) =>
        Assert.Equal(expected, Read(text));

    [Theory]
    [InlineData("600,000", "could mean 600000 or 600")]
    [InlineData("600.000\n650.000", "could mean 600 or 600000")]
    [InlineData("12\n1,250", "as value 2, which could mean 1250 or 1.25")]
    [InlineData("1.5\n2,5", "one decimal mark")]
    [InlineData("100 200 300", "one value or 3")]
    [InlineData("1,2,3", "not a number")]
    [InlineData("Price\n1\n2", "\"Price\" as value 1")]
    [InlineData("1\n#N/A\n3", "\"#N/A\" as value 2")]
    [InlineData("1\n12 MW", "\"12 MW\" as value 2")]
    [InlineData("1\n\n3", "no value 2")]
    [InlineData("1\t\t3", "no value 2")]
    [InlineData("1\t25.1\n2\t15.5", "one column or one row")]
    [InlineData("1;25,1\n2;15,5", "one column or one row")]
    [InlineData("1, 25.1\n2, 15.5", "one column or one row")]
    [InlineData("NaN", "not a number")]
    [InlineData("1e999", "not a number")]
    [InlineData("-", "not a number")]
    [InlineData("5%", "not a number")]
    public void Other_text_is_refused_with_its_place(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => Read(text)).Message);

    [Fact]
    public void A_paste_that_the_browser_cut_off_is_refused() => Assert.Contains(
        "too long", Assert.Throws<InvalidInputException>(() => Read(new string('1', PastedCells.MaxLength))).Message);

    [Fact]
    public void A_share_may_be_a_percentage() =>
        Assert.Equal([0.7, 0.975, 0.57], NumberText.Read(["70%", "97,5 %", "0,57"], areShares: true));

    [Fact]
    public void Whatever_the_form_writes_it_reads_back_exactly()
    {
        var thousandths = Gen.Int[-2_000_000, 2_000_000].Select(count => count / 1000.0);
        var number = Gen.OneOf(Gen.Double.Where(double.IsFinite), thousandths, Gen.Int.Select(whole => (double)whole));
        number.Array[1, 4].Sample(
            values => Assert.Equal(values, Read(string.Join("; ", values.Select(NumberText.Format)))), iter: 5000);
    }

    private static double[] Read(string text) => NumberText.Read(PastedCells.Split(PastedCells.Whole(text)));
}
