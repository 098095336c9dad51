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

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1)]
    [InlineData(1e9)]
    public void A_state_outside_its_bounds_by_rounding_moves_onto_them_at_any_scale(double capacity)
    {
        var levels = new Interval(0, capacity);

        Assert.Equal(capacity, levels.Snap(capacity * (1 + 0.9e-6)));
        Assert.Equal(0, levels.Snap(capacity * -0.9e-6));
        Assert.Equal(capacity / 3, levels.Snap(capacity / 3));
        Assert.True(new Violations().State("level", capacity * (1 + 0.9e-6), levels));
        Assert.False(new Violations().State("level", capacity * (1 + 1.1e-6), levels));
        Assert.False(new Violations().State("level", capacity * -1.1e-6, levels));
        Assert.False(new Violations().State("level", double.NaN, levels));
    }

    [Fact]
    public void An_unbounded_state_takes_its_tolerance_from_a_given_scale()
    {
        Assert.Equal(-1e-9, Interval.NonNegative.Snap(-1e-9));
        Assert.Equal(0, Interval.NonNegative.Snap(-1e-9, scale: 1));
        Assert.Equal(-1e-9, Interval.Positive.Snap(-1e-9, scale: 1));
    }

    [Fact]
    public void A_limit_that_comes_from_another_field_names_it()
    {
        var violations = new Violations();
        violations.State("initialKwh", 3, new Interval(1, 2) { LowerField = "minKwh", UpperField = "capacityKwh" });

        Assert.Equal(
            "initialKwh is 3; it must be at least minKwh (1) and at most capacityKwh (2).",
            Assert.Throws<InvalidInputException>(violations.ThrowIfAny).Message);
    }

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
