namespace Anomaly.Ingest;

/// <summary>
/// Buffers data sets until their template arrives. Above 32 MiB or 65,536 sets, the oldest are released.
/// </summary>
/// <param name="onRelease">Called once for every set: when it is released, expires or is evicted.</param>
internal sealed class PendingDataSetBuffer(Action<PendingDataSet> onRelease, TimeSpan maxWait)
{
    public const int MaxBytes = 32 << 20;
    public const int MaxSets = 65_536;

    private readonly LinkedList<PendingDataSet> _byAge = new();
    private readonly Dictionary<(ObservationDomain, ushort), Queue<LinkedListNode<PendingDataSet>>> _byTemplate = [];
    private int _bytes;

    public IEnumerable<(ObservationDomain Domain, ushort TemplateId)> Awaited => _byTemplate.Keys;

    public bool Awaits(ObservationDomain domain, ushort templateId) =>
        _byTemplate.Count > 0 && _byTemplate.ContainsKey((domain, templateId));

    public void Add(PendingDataSet set)
    {
        var key = (set.Domain, set.TemplateId);
        if (!_byTemplate.TryGetValue(key, out var queue))
        {
            _byTemplate[key] = queue = new();
        }

        queue.Enqueue(_byAge.AddLast(set));
        _bytes += set.PrefixedBody.Length;
        while (_bytes > MaxBytes || _byAge.Count > MaxSets)
        {
            ReleaseOldest();
        }
    }

    public void Release(ObservationDomain domain, ushort templateId)
    {
        while (Awaits(domain, templateId))
        {
            ReleaseFirst(domain, templateId);
        }
    }

    /// <param name="now">Milliseconds since 1970.</param>
    public void ReleaseExpired(long now)
    {
        while (_byAge.First is { } oldest && now - oldest.Value.Arrival > maxWait.TotalMilliseconds)
        {
            ReleaseOldest();
        }
    }

    public void ReleaseAll()
    {
        while (_byAge.Count > 0)
        {
            ReleaseOldest();
        }
    }

    private void ReleaseOldest()
    {
        var oldest = _byAge.First!.Value;
        ReleaseFirst(oldest.Domain, oldest.TemplateId);
    }

    private void ReleaseFirst(ObservationDomain domain, ushort templateId)
    {
        var queue = _byTemplate[(domain, templateId)];
        var node = queue.Dequeue();
        if (queue.Count == 0)
        {
            _byTemplate.Remove((domain, templateId));
        }

        _byAge.Remove(node);
        _bytes -= node.Value.PrefixedBody.Length;
        onRelease(node.Value);
    }
}
