using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>A flow record of either nfdump version, before its exporter and sampling rate are looked up.</summary>
internal struct NfdumpFlow
{
    /// <summary>The counts and the sampling rate are not set yet.</summary>
    public Flow Flow;

    public ulong? Packets;
    public ulong? Bytes;
    public ulong ReplyPackets;
    public ulong ReplyBytes;

    /// <summary>The time of a firewall's event, or else of the record's arrival.</summary>
    public long FallbackTime;

    public long? SamplerId;
    public ushort ExporterId;
    public bool IsSampled;
    public bool HasAddresses;

    /// <summary>Takes the source and the destination, which are stored one after the other.</summary>
    public void SetAddresses(ReadOnlySpan<byte> pair)
    {
        Flow.Source = LittleEndian.ToAddress(pair[..(pair.Length / 2)]);
        Flow.Destination = LittleEndian.ToAddress(pair[(pair.Length / 2)..]);
        HasAddresses = true;
    }
}
