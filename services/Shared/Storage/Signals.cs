namespace EnergyMesh.Storage;

/// <summary>The subscriptions of one process, by subject.</summary>
internal sealed class Signals
{
    private readonly Dictionary<string, HashSet<Subscription>> subjects = [];

    public Subscription Subscribe(string subject)
    {
        var subscription = new Subscription(leaving => Remove(subject, leaving));
        lock (subjects)
        {
            subjects.TryAdd(subject, []);
            subjects[subject].Add(subscription);
        }

        return subscription;
    }

    public void Raise(string subject)
    {
        lock (subjects)
        {
            Wake(subjects.GetValueOrDefault(subject, []));
        }
    }

    public void RaiseAll()
    {
        lock (subjects)
        {
            Wake(subjects.Values.SelectMany(subscriptions => subscriptions));
        }
    }

    private static void Wake(IEnumerable<Subscription> subscriptions)
    {
        foreach (var subscription in subscriptions)
        {
            subscription.Wake();
        }
    }

    private void Remove(string subject, Subscription subscription)
    {
        lock (subjects)
        {
            if (subjects.TryGetValue(subject, out var left) && left.Remove(subscription) && left.Count == 0)
            {
                subjects.Remove(subject);
            }
        }
    }
}
