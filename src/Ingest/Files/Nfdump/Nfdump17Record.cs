using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The flow record of nfdump 1.7: a header, then elements that each carry their type and length.</summary>
internal static class Nfdump17Record
{
    private const int HeaderLength = 12;
    private const int ElementHeaderLength = 4;
    private const int EventOffset = 14;
    private const byte SampledFlag = 2;

    private enum ElementType : ushort
    {
        Generic = 1,
        V4Addresses = 2,
        V6Addresses = 3,
        Interfaces = 4,
        ReplyCounts = 5,
        AsNumbers = 7,
        V4Exporter = 12,
        V6Exporter = 13,
        Sampler = 18,
        FirewallEvent = 19,
    }

    public static bool TryRead(ReadOnlySpan<byte> record, ref NfdumpFlow stored)
    {
        if (record.Length < HeaderLength)
        {
            return false;
        }

        stored.ExporterId = record.UInt16At(8);
        stored.IsSampled = (record[10] & SampledFlag) != 0;
        var rest = record[HeaderLength..];
        for (var elements = record.UInt16At(4); elements > 0; elements--)
        {
            var length = rest.Length < ElementHeaderLength ? 0 : rest.UInt16At(2);
            if (length < ElementHeaderLength || length > rest.Length
                || !TryReadElement((ElementType)rest.UInt16At(0), rest[ElementHeaderLength..length], ref stored))
            {
                return false;
            }

            rest = rest[length..];
        }

        return true;
    }

    private static bool TryReadElement(ElementType type, ReadOnlySpan<byte> value, ref NfdumpFlow stored)
    {
        switch (type, value.Length)
        {
            case (ElementType.Generic, >= 48):
                ReadGeneric(value, ref stored);
                return true;
            case (ElementType.V4Addresses, 8) or (ElementType.V6Addresses, 32):
                // Some templates have both kinds of address, and fill the unused kind with zeros.
                if (!stored.HasAddresses || value.ContainsAnyExcept((byte)0))
                {
                    stored.SetAddresses(value);
                }

                return true;
            case (ElementType.Interfaces, >= 8):
                (stored.Flow.InputInterface, stored.Flow.OutputInterface) = (value.UInt32At(0), value.UInt32At(4));
                return true;
            case (ElementType.ReplyCounts, >= 24):
                (stored.ReplyPackets, stored.ReplyBytes) = (value.UInt64At(8), value.UInt64At(16));
                return true;
            case (ElementType.AsNumbers, >= 8):
                (stored.Flow.SourceAs, stored.Flow.DestinationAs) = (value.UInt32At(0), value.UInt32At(4));
                return true;
            case (ElementType.V4Exporter, 4) or (ElementType.V6Exporter, 16):
                stored.Flow.Exporter = LittleEndian.ToAddress(value);
                return true;
            case (ElementType.Sampler, >= 8):
                stored.SamplerId = (long)value.UInt64At(0);
                return true;
            case (ElementType.FirewallEvent, >= 8):
                stored.FallbackTime = value.UInt64At(0) is > 0 and var time ? (long)time : stored.FallbackTime;
                stored.Flow.Traits |= DropStatus.OfFirewallEvent(value.Length > EventOffset ? value[EventOffset] : 0u);
                return true;
            default:
                return !Enum.IsDefined(type);
        }
    }

    private static void ReadGeneric(ReadOnlySpan<byte> value, ref NfdumpFlow stored)
    {
        stored.Flow.Start = (long)value.UInt64At(0);
        stored.Flow.End = (long)value.UInt64At(8);
        stored.FallbackTime = stored.FallbackTime == 0 ? (long)value.UInt64At(16) : stored.FallbackTime;
        stored.Packets = value.UInt64At(24);
        stored.Bytes = value.UInt64At(32);
        stored.Flow.SourcePort = value.UInt16At(40);
        stored.Flow.DestinationPort = value.UInt16At(42);
        stored.Flow.Protocol = value[44];
        stored.Flow.TcpFlags = (TcpControl)value[45];
        stored.Flow.Traits |= DropStatus.OfForwardingStatus(value[46]);
    }
}
