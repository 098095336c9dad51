using System.Buffers;

namespace EnergyMesh.Trees.Engine;

/// <summary>
/// Lends arrays from the shared pool until it is disposed. On a large tree, fresh memory and the full
/// collections that it causes cost more than the mathematics.
/// </summary>
internal sealed class Scratch(int nodeCount) : IDisposable
{
    private Action? giveBack;

    /// <summary>An array that begins with a zero for each node and one more. It may be longer.</summary>
    public T[] Rent<T>()
    {
        var array = ArrayPool<T>.Shared.Rent(nodeCount + 1);
        Array.Clear(array, 0, nodeCount + 1);
        giveBack += () => ArrayPool<T>.Shared.Return(array);
        return array;
    }

    public void Dispose() => Interlocked.Exchange(ref giveBack, null)?.Invoke();
}
