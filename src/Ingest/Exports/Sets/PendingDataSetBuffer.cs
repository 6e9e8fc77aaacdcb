using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Buffers data sets until their template arrives. Above 32 MiB or 65,536 sets, the sender that holds the most
/// gives up its oldest.
/// </summary>
/// <param name="onRelease">Called once for every set: when it is released, expires or is evicted.</param>
internal sealed class PendingDataSetBuffer(Action<PendingDataSet> onRelease, TimeSpan maxWait)
{
    public const int MaxBytes = 32 << 20;
    public const int MaxSets = 65_536;

    /// <summary>Searching all senders for every set would be slow when there are thousands.</summary>
    private const int EvictionsPerSearch = 64;

    private readonly LinkedList<PendingDataSet> _byAge = new();
    private readonly Dictionary<(ObservationDomain, ushort), Queue<Nodes>> _byTemplate = [];
    private readonly Dictionary<Address, SenderSets> _bySender = [];
    private SenderSets? _biggest;
    private long _evictions;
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

        if (!_bySender.TryGetValue(set.Domain.Exporter, out var sender))
        {
            _bySender[set.Domain.Exporter] = sender = new SenderSets();
        }

        queue.Enqueue(new Nodes(_byAge.AddLast(set), sender.ByAge.AddLast(set)));
        sender.Bytes += set.PrefixedBody.Length;
        _bytes += set.PrefixedBody.Length;
        while (_bytes > MaxBytes || _byAge.Count > MaxSets)
        {
            ReleaseOldestOfBiggestSender();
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

    private void ReleaseOldestOfBiggestSender()
    {
        if (_evictions++ % EvictionsPerSearch == 0 || _biggest?.ByAge.First is null)
        {
            _biggest = _bySender.Values.MaxBy(sender => _bytes > MaxBytes ? sender.Bytes : sender.ByAge.Count)!;
        }

        var oldest = _biggest.ByAge.First!.Value;
        ReleaseFirst(oldest.Domain, oldest.TemplateId);
    }

    private void ReleaseFirst(ObservationDomain domain, ushort templateId)
    {
        var queue = _byTemplate[(domain, templateId)];
        var (node, senderNode) = queue.Dequeue();
        if (queue.Count == 0)
        {
            _byTemplate.Remove((domain, templateId));
        }

        var sender = _bySender[domain.Exporter];
        sender.ByAge.Remove(senderNode);
        sender.Bytes -= node.Value.PrefixedBody.Length;
        if (sender.ByAge.Count == 0)
        {
            _bySender.Remove(domain.Exporter);
        }

        _byAge.Remove(node);
        _bytes -= node.Value.PrefixedBody.Length;
        onRelease(node.Value);
    }

    private readonly record struct Nodes(LinkedListNode<PendingDataSet> OfAll, LinkedListNode<PendingDataSet> OfSender);

    private sealed class SenderSets
    {
        public LinkedList<PendingDataSet> ByAge { get; } = new();

        public int Bytes { get; set; }
    }
}
