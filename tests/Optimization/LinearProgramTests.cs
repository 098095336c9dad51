namespace EnergyMesh.Optimization.Tests;

public class LinearProgramTests
{
    [Fact]
    public void The_maximum_meets_its_bound()
    {
        var (point, bound) = Workshop().Maximize(1e-10, TestContext.Current.CancellationToken);

        Assert.Equal(2, point[0], 1e-7);
        Assert.Equal(6, point[1], 1e-7);
        Assert.InRange(bound, 36 - 1e-12, 36 + 1e-6);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(0.5)]
    [InlineData(0.01)]
    public void The_bound_holds_however_early_the_solve_stops(double tolerance) =>
        Assert.InRange(Workshop().Maximize(tolerance, TestContext.Current.CancellationToken).Bound, 36, 1000);

    [Fact]
    public void Cancellation_ends_a_solve() =>
        Assert.Throws<OperationCanceledException>(() => Workshop().Maximize(1e-9, new(canceled: true)));

    /// <summary>The most of 3x + 5y is 36, at (2, 6).</summary>
    private static LinearProgram Workshop()
    {
        var program = new LinearProgram();
        var (x, y) = (program.AddVariable(new Limits(0, 4)), program.AddVariable(Limits.AtLeast(0), reach: 10));
        program.AddRow(Limits.AtMost(12), new Term(y, 2));
        program.AddRow(Limits.AtMost(18), new(x, 3), new(y, 2));
        program.AddGain(1, new(x, 3), new(y, 5));
        return program;
    }
}
