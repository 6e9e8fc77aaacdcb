using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Snapshots;

/// <summary>Saves collections to an archive, or loads them in place.</summary>
internal static class ArchiveExtensions
{
    public static void KeepAll<T>(this IArchive archive, string name, SlidingWindow<T> window) =>
        Refill(archive, name, window, window.Clear, window.Add);

    public static void KeepAll<T>(this IArchive archive, string name, ICollection<T> items) =>
        Refill(archive, name, items, items.Clear, items.Add);

    /// <summary>For large items: each is a value of its own, so they are never copied all at once.</summary>
    public static void KeepApart<T>(this IArchive archive, string name, List<T> items, T blank)
    {
        var count = archive.Keep($"{name}/count", items.Count);
        items.AddRange(Enumerable.Repeat(blank, count - items.Count));
        for (var index = 0; index < count; index++)
        {
            items[index] = archive.Keep($"{name}/{index}", items[index]);
        }
    }

    public static void KeepEach<T>(this IArchive archive, string name, IEnumerable<T> parts)
        where T : IPersistent
    {
        foreach (var (index, part) in parts.Index())
        {
            part.Persist(archive.Part($"{name}{index}"));
        }
    }

    private static void Refill<T>(IArchive archive, string name, IEnumerable<T> items, Action clear, Action<T> add)
    {
        T[] present = [.. items];
        var kept = archive.Keep(name, present);
        if (!ReferenceEquals(kept, present))
        {
            clear();
            Array.ForEach(kept, add);
        }
    }
}
