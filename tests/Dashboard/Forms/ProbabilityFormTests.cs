using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Kinds;

namespace EnergyMesh.Dashboard.Tests;

public sealed class ProbabilityFormTests
{
    private const string Root = "rectangleProbability";
    private const string Matrix = $"{Root}.distribution.dense.values";

    private static readonly KindView View = KindView.Named("probability")!;

    private readonly StudyDraft draft = new(View.Form, View.ExampleStudy());

    [Theory]
    [InlineData("2\t0.5\n0.5\t1")]
    [InlineData("north,south\r\n2,0.5\r\n0.5,1\r\n")]
    [InlineData("2;0,5\n0,5;1")]
    [InlineData("  2.0e+00   5.0e-01\n  5.0e-01   1.0e+00\n")]
    public void A_matrix_is_read_as_it_was_pasted_and_single_numbers_take_its_size(string text)
    {
        (draft[Matrix], draft[$"{Root}.distribution.mean"], draft[$"{Root}.lower"]) = (text, "3", "1");

        var study = draft.ToStudy()!.RectangleProbability;

        Assert.Equal([2, 0.5, 0.5, 1], study.Distribution.Dense.Values);
        Assert.Equal([3.0, 3], study.Distribution.Mean);
        Assert.Equal([1.0, 1], study.Lower);
    }

    [Fact]
    public void Limits_follow_the_rows_and_may_be_infinite()
    {
        (draft[Matrix], draft[$"{Root}.distribution.mean"]) = ("1 0\n0 1", "0");
        (draft[$"{Root}.rows"], draft[$"{Root}.lower"], draft[$"{Root}.upper"]) = ("1 0\n0 1\n1 1", "0; -inf; 1", "4");

        var study = draft.ToStudy()!;

        Assert.Equal([0.0, 0], study.RectangleProbability.Distribution.Mean);
        Assert.Equal([0, double.NegativeInfinity, 1], study.RectangleProbability.Lower);
        Assert.Equal([4.0, 4, 4], study.RectangleProbability.Upper);
        Assert.Equal(study, new StudyDraft(View.Form, study).ToStudy());
    }

    [Fact]
    public void A_matrix_that_is_not_square_is_refused_beside_its_field()
    {
        draft[Matrix] = "1 0 0\n0 1 0";

        Assert.Equal("Covariance matrix has 2 rows of 3; it must be square.", draft.ErrorOf(draft.FieldAt(Matrix)!));
    }
}
