using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The flow record of nfdump 1.6: fixed fields, addresses, counts, and what its extension map lists.</summary>
internal static class Nfdump16Record
{
    private const byte V6Flag = 1;
    private const byte LongPacketsFlag = 2;
    private const byte LongBytesFlag = 4;
    private const byte SampledFlag = 128;

    /// <param name="isEarly">
    /// The older form, which stores the exporter id in one byte and is four bytes shorter.
    /// </param>
    public static bool TryRead(
        ReadOnlySpan<byte> record, bool isEarly, Dictionary<ushort, NfdumpExtensionMap> maps, ref NfdumpFlow stored)
    {
        var addressesAt = isEarly ? 28 : 32;
        if (record.Length < addressesAt)
        {
            return false;
        }

        var flags = record[4];
        var packetsAt = addressesAt + ((flags & V6Flag) != 0 ? 32 : 8);
        var bytesAt = packetsAt + ((flags & LongPacketsFlag) != 0 ? 8 : 4);
        var extensionsAt = bytesAt + ((flags & LongBytesFlag) != 0 ? 8 : 4);
        if (!maps.TryGetValue(record.UInt16At(6), out var map) || record.Length < extensionsAt + map.Length)
        {
            return false;
        }

        stored.IsSampled = (flags & SampledFlag) != 0;
        stored.ExporterId = isEarly ? record[5] : record.UInt16At(28);
        stored.Flow.Start = (record.UInt32At(12) * 1000L) + record.UInt16At(8);
        stored.Flow.End = (record.UInt32At(16) * 1000L) + record.UInt16At(10);
        stored.Flow.Traits |= DropStatus.OfForwardingStatus(record[20]);
        stored.Flow.TcpFlags = (TcpControl)record[21];
        stored.Flow.Protocol = record[22];
        stored.Flow.SourcePort = record.UInt16At(24);
        stored.Flow.DestinationPort = record.UInt16At(26);
        stored.SetAddresses(record[addressesAt..packetsAt]);
        stored.Packets = LittleEndian.ToCount(record[packetsAt..bytesAt]);
        stored.Bytes = LittleEndian.ToCount(record[bytesAt..extensionsAt]);
        ReadExtensions(record[extensionsAt..], map, ref stored);
        return true;
    }

    private static void ReadExtensions(ReadOnlySpan<byte> extensions, in NfdumpExtensionMap map, ref NfdumpFlow stored)
    {
        (stored.Flow.InputInterface, stored.Flow.OutputInterface) = ReadPair(extensions[map.Interfaces]);
        (stored.Flow.SourceAs, stored.Flow.DestinationAs) = ReadPair(extensions[map.AsNumbers]);
        stored.Flow.Traits |= DropStatus.OfFirewallEvent(extensions[map.FirewallEvent] is [var kind, ..] ? kind : 0u);
        stored.ReplyPackets = extensions[map.ReplyPackets] is [_, ..] packets ? LittleEndian.ToCount(packets) : 0;
        stored.ReplyBytes = extensions[map.ReplyBytes] is [_, ..] bytes ? LittleEndian.ToCount(bytes) : 0;
        stored.Flow.Exporter = extensions[map.Exporter] is [_, ..] address ? LittleEndian.ToAddress(address) : default;
        stored.FallbackTime = extensions[map.Time] is [_, ..] time ? (long)time.UInt64At(0) : 0;
    }

    /// <summary>Two numbers of 16 or of 32 bits; zeros if the extension is absent.</summary>
    private static (uint, uint) ReadPair(ReadOnlySpan<byte> numbers) => numbers.Length switch
    {
        4 => (numbers.UInt16At(0), numbers.UInt16At(2)),
        8 => (numbers.UInt32At(0), numbers.UInt32At(4)),
        _ => (0u, 0u),
    };
}
