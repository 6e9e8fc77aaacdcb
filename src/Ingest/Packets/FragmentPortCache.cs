namespace Anomaly.Ingest;

/// <summary>Remembers the ports in recent first fragments, because the later ones have none.</summary>
internal sealed class FragmentPortCache
{
    /// <summary>At least this many are remembered, and at most twice as many.</summary>
    public const int Capacity = 32_768;

    // An IPv4 id has 16 bits and is soon reused.
    private const long Lifetime = 15 * TimeSpan.MillisecondsPerSecond;

    private Dictionary<FlowKey, FirstFragment> _newer = [];
    private Dictionary<FlowKey, FirstFragment> _older = [];

    /// <summary>The packet's own ports, or those of its first fragment; zero if that was not seen.</summary>
    public (ushort Source, ushort Destination) Resolve(in PacketHeaders packet, long time)
    {
        if (packet.Fragment.IsFirst)
        {
            Remember(KeyOf(packet), new FirstFragment(time, packet.SourcePort, packet.DestinationPort));
        }
        else if (packet.Fragment.IsLater
            && (_newer.TryGetValue(KeyOf(packet), out var first) || _older.TryGetValue(KeyOf(packet), out first))
            && Math.Abs(time - first.Time) <= Lifetime)
        {
            return (first.SourcePort, first.DestinationPort);
        }

        return (packet.SourcePort, packet.DestinationPort);
    }

    private static FlowKey KeyOf(in PacketHeaders packet) =>
        new(packet.Source, packet.Destination, packet.Protocol, packet.Fragment.Id);

    private void Remember(in FlowKey datagram, FirstFragment first)
    {
        if (_newer.Count == Capacity)
        {
            (_newer, _older) = (_older, _newer);
            _newer.Clear();
        }

        _newer[datagram] = first;
    }

    private readonly record struct FirstFragment(long Time, ushort SourcePort, ushort DestinationPort);
}
