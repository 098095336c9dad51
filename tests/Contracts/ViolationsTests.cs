using Grpc.Core;

namespace EnergyMesh.Contracts.Tests;

public class ViolationsTests
{
    [Theory]
    [InlineData(0, true)]
    [InlineData(0.999, true)]
    [InlineData(1, false)]
    [InlineData(-1e-300, false)]
    [InlineData(double.NaN, false)]
    public void An_interval_holds_its_closed_end_only(double value, bool holds) =>
        Assert.Equal(holds, new Interval(0, 1, OpenAbove: true).Contains(value));

    [Fact]
    public void A_refusal_crosses_gRPC_with_every_field()
    {
        var violations = new Violations();
        violations.Number("size", double.PositiveInfinity, Interval.Positive);
        violations.Numbers("levels", [1, double.NaN, double.NaN], Interval.Finite);
        var refusal = Assert.Throws<InvalidInputException>(violations.ThrowIfAny).Under("plant");

        var error = refusal.ToStatus().ToRpcException();

        Assert.Equal("INVALID_ARGUMENT", error.StatusCode.Name());
        Assert.Equal(refusal.Violations, error.AsRefusal()!.Violations);
        Assert.Equal(
            "plant.size is Infinity; it must be finite and above 0. "
            + "plant.levels[1] is NaN; it must be a finite number.",
            error.Status.Detail);
    }

    [Fact]
    public void Another_error_is_no_refusal() =>
        Assert.Null(new RpcException(new Status(StatusCode.Unavailable, "down")).AsRefusal());

    [Fact]
    public void Quoted_text_is_short_whole_and_free_of_control_characters() => Assert.Equal(
        $" [2J{string.Concat(Enumerable.Repeat("🌬", 56))}...",
        Violations.Excerpt($"\e[2J{string.Concat(Enumerable.Repeat("🌬", 1000))}"));
}
