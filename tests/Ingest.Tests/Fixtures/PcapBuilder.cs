using static Anomaly.Ingest.Tests.BigEndianBytes;

namespace Anomaly.Ingest.Tests;

/// <summary>Builds pcap files and the frames in them.</summary>
internal sealed record PcapBuilder
{
    public long Magic { get; init; } = 0xA1B2_C3D4;

    public bool IsBigEndian { get; init; }

    public int LinkType { get; init; } = 1;

    public long Seconds { get; init; } = ExportDatagrams.Now / 1000;

    public static byte[] Of(params byte[][] datagrams) =>
        new PcapBuilder().WithFrames([.. datagrams.Select(datagram => Frame(datagram))]);

    public static byte[] Frame(byte[] datagram, string sender = "192.0.2.1", int port = 40000) =>
        Join(new byte[12], U16(0x0800), Ipv4(Udp(datagram, port), sender));

    public static byte[] Udp(byte[] payload, int port = 40000) =>
        Join(U16(port), U16(9876), U16(8 + payload.Length), U16(0), payload);

    public static byte[] Tcp(int flags, int port = 40000) =>
        Join(U16(port), U16(22), new byte[8], [0x50, (byte)flags], new byte[6]);

    public static byte[] Ipv4(
        byte[] payload, string sender = "192.0.2.1", byte protocol = 17, int fragment = 0, int id = 0) =>
        Join(
            [0x45, 0], U16(20 + payload.Length), U16(id), U16(fragment), [64, protocol], U16(0),
            Ip(sender), Ip("192.0.2.2"), payload);

    public static byte[] Ipv6(byte[] payload, string sender, byte nextHeader) =>
        Join([0x60, 0, 0, 0], U16(payload.Length), [nextHeader, 64], Ip(sender), Ip("2001:db8::2"), payload);

    /// <summary>A capture of raw IP packets, each at its number of milliseconds after the start.</summary>
    public static byte[] OfPackets(params IEnumerable<(long Time, byte[] Packet)> packets) =>
        new PcapBuilder { LinkType = 101 }.WithTimedFrames(packets);

    public byte[] WithFrames(params byte[][] frames) => WithTimedFrames(frames.Select(frame => (0L, frame)));

    public byte[] WithTimedFrames(params IEnumerable<(long Time, byte[] Frame)> frames)
    {
        var header = Join(Field(Magic), Field(2, 2), Field(4, 2), new byte[8], Field(65535), Field(LinkType));
        return Join(header, Join(frames.Select(timed => WithHeader(timed.Time, timed.Frame))));
    }

    private byte[] WithHeader(long time, byte[] frame)
    {
        var fraction = time % 1000 * (Magic == 0xA1B2_3C4D ? 1_000_000 : 1000);
        return Join(Field(Seconds + (time / 1000)), Field(fraction), Field(frame.Length), Field(frame.Length), frame);
    }

    private byte[] Field(long value, int length = 4) =>
        IsBigEndian ? Number(value, length) : [.. Enumerable.Reverse(Number(value, length))];
}
