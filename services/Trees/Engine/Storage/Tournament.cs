namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>Finds the highest of many changing scores in logarithmic time. Every score starts at 0.</summary>
internal sealed class Tournament(int count)
{
    // Entry i is the higher of entries 2i and 2i + 1. The scores themselves begin at count.
    private readonly double[] best = new double[2 * count];

    public double Highest => best[1];

    public int Winner
    {
        get
        {
            var i = 1;
            while (i < count)
            {
                i = best[2 * i] == best[i] ? 2 * i : (2 * i) + 1;
            }

            return i - count;
        }
    }

    public void Set(int player, double score)
    {
        for (var i = count + player; i >= 1 && best[i] != score; i /= 2)
        {
            best[i] = score;
            score = double.MaxNative(score, best[i ^ 1]);
        }
    }
}
