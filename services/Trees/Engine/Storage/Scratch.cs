using System.Buffers;

namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>
/// Lends arrays from the shared pool until it is disposed. On a large tree, touching fresh memory costs as much as
/// the mathematics.
/// </summary>
internal sealed class Scratch(int length) : IDisposable
{
    private Action? giveBack;

    /// <summary>An array that begins with so many zeros. It may be longer.</summary>
    public T[] Rent<T>()
    {
        var array = ArrayPool<T>.Shared.Rent(length);
        Array.Clear(array, 0, length);
        giveBack += () => ArrayPool<T>.Shared.Return(array);
        return array;
    }

    public void Dispose() => Interlocked.Exchange(ref giveBack, null)?.Invoke();
}
