using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>
/// Arithmetic on vectors whose lanes are days, or samples of a day. Networks train in <c>float</c>, and the same code
/// runs in <c>double</c> so that finite differences can check its gradients.
/// </summary>
internal static class Lanes
{
    /// <summary>The days in a batch.</summary>
    public static int Count => Vector512<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> All<T>(double value) => typeof(T) == typeof(float)
        ? Vector512.Create((float)value).As<float, T>()
        : Vector512.Create(value).As<double, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> MultiplyAdd<T>(Vector512<T> a, Vector512<T> b, Vector512<T> c) =>
        typeof(T) == typeof(float)
            ? Vector512.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>()
            : (a * b) + c;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Exp<T>(Vector512<T> x) => typeof(T) == typeof(float)
        ? Vector512.Exp(x.AsSingle()).As<float, T>()
        : Vector512.Exp(x.AsDouble()).As<double, T>();

    /// <summary>The argument is bounded, since subnormal results would slow all that follows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Sigmoid<T>(Vector512<T> x) =>
        Vector512<T>.One / (Vector512<T>.One + Exp(Vector512.ClampNative(-x, All<T>(-20), All<T>(20))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Tanh<T>(Vector512<T> x) => (All<T>(2) * Sigmoid(x + x)) - Vector512<T>.One;

    /// <summary><paramref name="value"/> where <paramref name="test"/> is above zero, and zero elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> WherePositive<T>(Vector512<T> test, Vector512<T> value) =>
        Vector512.GreaterThan(test, Vector512<T>.Zero) & value;
}
