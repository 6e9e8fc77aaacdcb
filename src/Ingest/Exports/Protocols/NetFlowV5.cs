using System.Buffers.Binary;
using System.Numerics;

namespace Anomaly.Ingest;

/// <summary>NetFlow v5, whose one record layout is decoded like any template.</summary>
internal static class NetFlowV5
{
    public const byte Version = 5;

    private const int HeaderLength = 24;
    private const int SamplingIntervalWidth = 14;
    private const int UndefinedMode = 3;

    private static readonly RecordLayout Layout = new(
    [
        new(InformationElement.SourceIpv4Address, 4),
        new(InformationElement.DestinationIpv4Address, 4),
        new(InformationElement.Unused, 4), // next hop
        new(InformationElement.IngressInterface, 2),
        new(InformationElement.EgressInterface, 2),
        new(InformationElement.PacketDeltaCount, 4),
        new(InformationElement.OctetDeltaCount, 4),
        new(InformationElement.FlowStartSysUpTime, 4),
        new(InformationElement.FlowEndSysUpTime, 4),
        new(InformationElement.SourceTransportPort, 2),
        new(InformationElement.DestinationTransportPort, 2),
        new(InformationElement.Unused, 1), // padding
        new(InformationElement.TcpControlBits, 1),
        new(InformationElement.ProtocolIdentifier, 1),
        new(InformationElement.IpClassOfService, 1),
        new(InformationElement.BgpSourceAsNumber, 2),
        new(InformationElement.BgpDestinationAsNumber, 2),
        new(InformationElement.Unused, 4), // prefix lengths and padding
    ]);

    private static readonly FlowRecordDecoder Decoder = new(Layout, templateId: 0);

    /// <summary>Whether there are records, and they fill the datagram.</summary>
    public static bool IsWellFormed(ReadOnlySpan<byte> datagram)
    {
        var count = CountOf(datagram);
        var length = HeaderLength + (count * Layout.MinLength);
        return count > 0 && length <= datagram.Length && !datagram[length..].ContainsAnyExcept((byte)0);
    }

    /// <summary>Whether the datagram is as long as its header says.</summary>
    public static bool IsWhole(ReadOnlySpan<byte> datagram) =>
        HeaderLength + (CountOf(datagram) * Layout.MinLength) <= datagram.Length;

    public static ExportClock ClockOf(ReadOnlySpan<byte> header)
    {
        var uptime = BinaryPrimitives.ReadUInt32BigEndian(header[4..]);
        var seconds = BinaryPrimitives.ReadUInt32BigEndian(header[8..]);
        var nanoseconds = BinaryPrimitives.ReadUInt32BigEndian(header[12..]);
        return new ExportClock((seconds * 1000L) + (nanoseconds / 1_000_000), uptime);
    }

    /// <summary>False when the datagram is malformed.</summary>
    public static bool Decode(
        ReadOnlySpan<byte> datagram,
        ExportSender sender,
        long arrival,
        ReadOptions options,
        ReportedFlowStore reported,
        FlowWriter output)
    {
        var count = CountOf(datagram);
        var length = HeaderLength + (count * Layout.MinLength);
        if (length > datagram.Length)
        {
            output.Problems.Skip(SkipReason.MalformedDatagram, "the datagram is shorter than its header says");
            return false;
        }

        var engine = BinaryPrimitives.ReadUInt16BigEndian(datagram[20..]);
        var stream = new ExportStreamKey(sender.Address, sender.Port, ExportProtocol.NetFlowV5, engine);
        if (output.Exporters.Admit(sender.Address, stream, datagram, arrival) is not { } sequence)
        {
            return true;
        }

        var clock = ClockOf(datagram);
        var number = BinaryPrimitives.ReadUInt32BigEndian(datagram[16..]);
        sequence.Observe(number, clock.Uptime, new RecordCounts(count, 0));

        var rate = options.SamplingOf(sender.Address) is { } fixedRate
            ? new AppliedRate(fixedRate)
            : RateOf(BinaryPrimitives.ReadUInt16BigEndian(datagram[22..]));
        var records =
            new RecordCursor(Layout, datagram[(HeaderLength - DataRecord.PrefixLength)..length], scratch: default);
        var context = new RecordContext(
            stream,
            clock,
            Announced: null,
            rate,
            reported.Of(sender.Address, arrival),
            reported.HabitsOf(stream, arrival),
            options.Endpoints);
        Decoder.Decode(ref records, context, output);
        return count > 0;
    }

    /// <summary>
    /// Two bits give the sampling mode and 14 the interval. Some routers sample and leave the mode zero, and Junos lets
    /// a high rate fill all 16 bits. That shows in the undefined mode 3, or in a number that is round only when whole.
    /// </summary>
    public static AppliedRate RateOf(ushort field)
    {
        var (mode, interval) = (field >> SamplingIntervalWidth, field & ((1u << SamplingIntervalWidth) - 1));
        var isRoundInterval = interval % 100 == 0 || BitOperations.IsPow2(interval);
        if (mode == UndefinedMode || (field % 1000 == 0 && !isRoundInterval))
        {
            return new AppliedRate(field);
        }

        if (interval > 0)
        {
            return new AppliedRate(interval);
        }

        // A mode without an interval may also be the rate 16,384 or 32,768.
        return mode == 0 ? AppliedRate.Unsampled : AppliedRate.Missing;
    }

    private static int CountOf(ReadOnlySpan<byte> datagram) =>
        datagram.Length < HeaderLength ? 0 : BinaryPrimitives.ReadUInt16BigEndian(datagram[2..]);
}
