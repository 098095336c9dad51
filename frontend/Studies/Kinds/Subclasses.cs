namespace EnergyMesh.Studies;

/// <summary>Finds the kinds of study that a front end knows, so that no list of them has to be kept.</summary>
public static class Subclasses
{
    /// <summary>One instance of each class that derives from <typeparamref name="T"/> in its assembly.</summary>
    public static IEnumerable<T> Of<T>() => typeof(T).Assembly.GetTypes()
        .Where(type => !type.IsAbstract && type.IsSubclassOf(typeof(T)))
        .Select(type => (T)Activator.CreateInstance(type)!);
}
