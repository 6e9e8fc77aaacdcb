using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Joins the fragments of UDP datagrams. An incomplete datagram is discarded after 30 seconds, or when it is the oldest
/// of more than 256.
/// </summary>
internal sealed class DatagramReassembler(InputProblemLog problems)
{
    public const int MaxDatagrams = 256;
    public const int MaxSeconds = 30;

    private readonly OrderedDictionary<(Address Source, Address Destination, uint Id), PartialDatagram> _partial = [];

    /// <summary>True when the fragment completes a datagram.</summary>
    /// <param name="time">Seconds since 1970.</param>
    public bool TryComplete(in IpPacket packet, long time, out ReadOnlySpan<byte> datagram)
    {
        datagram = default;
        if (!IsUsable(packet))
        {
            problems.Skip(SkipReason.FragmentedDatagram, "a fragment is cut short, or has an impossible length");
            return false;
        }

        while (_partial.Count > 0 && time - _partial.GetAt(0).Value.Began > MaxSeconds)
        {
            Discard(0);
        }

        var key = (packet.Source, packet.Destination, packet.Fragment.Id);
        if (!_partial.TryGetValue(key, out var partial) || !TryAdd(partial, packet))
        {
            // Ids are reused, so a fragment that contradicts the others begins a new datagram.
            if (partial is not null || _partial.Count == MaxDatagrams)
            {
                Discard(partial is null ? 0 : _partial.IndexOf(key));
            }

            _partial[key] = partial = new PartialDatagram(time, problems.Location);
            TryAdd(partial, packet);
        }

        if (partial.IsComplete)
        {
            _partial.Remove(key);
            datagram = partial.Bytes;
        }

        return partial.IsComplete;
    }

    public void DiscardAll()
    {
        while (_partial.Count > 0)
        {
            Discard(0);
        }
    }

    private static bool IsUsable(in IpPacket packet) =>
        packet.HeaderLength + packet.Payload.Length >= packet.Length
        && packet.Fragment.Offset + packet.Payload.Length <= PartialDatagram.MaxLength
        && (!packet.Fragment.HasMore || packet.Payload.Length % PartialDatagram.BlockLength == 0);

    private static bool TryAdd(PartialDatagram partial, in IpPacket packet) =>
        partial.TryAdd(packet.Fragment.Offset, packet.Payload, isLast: !packet.Fragment.HasMore);

    private void Discard(int index)
    {
        var location = _partial.GetAt(index).Value.Location;
        problems.SkipAt(location, SkipReason.FragmentedDatagram, "fragments are missing; a filter on ports drops them");
        _partial.RemoveAt(index);
    }
}
