using static Anomaly.Ingest.Tests.BigEndianBytes;

namespace Anomaly.Ingest.Tests;

/// <summary>Builds the blocks of a pcapng section.</summary>
internal sealed record PcapngBuilder(bool IsBigEndian = false)
{
    public byte[] Section(int version = 1) =>
        Block(0x0A0D_0D0A, Field(0x1A2B_3C4D), Field(version, 2), Field(0, 2), Field(-1, 8));

    public byte[] Interface(int linkType, int resolution = 6, long offset = 0) =>
        Block(
            1, Field(linkType, 2), new byte[6], Option(2, "eth0x"u8.ToArray()), Option(9, [(byte)resolution]),
            Option(14, Field(offset, 8)), Option(0, []));

    public byte[] Enhanced(int index, long ticks, byte[] frame) => Block(6, Field(index), Timed(ticks, frame));

    public byte[] Obsolete(int index, long ticks, byte[] frame) =>
        Block(2, Field(index, 2), Field(3, 2), Timed(ticks, frame));

    public byte[] Simple(byte[] frame) => Block(3, Field(frame.Length), Padded(frame));

    public byte[] Block(int type, params byte[][] parts)
    {
        var length = Field(12 + parts.Sum(part => part.Length));
        return Join(Field(type), length, Join(parts), length);
    }

    private static byte[] Padded(byte[] bytes) => Join(bytes, new byte[-bytes.Length & 3]);

    private byte[] Timed(long ticks, byte[] frame) =>
        Join(Field(ticks >> 32), Field(ticks), Field(frame.Length), Field(frame.Length), Padded(frame), Option(1, [7]));

    private byte[] Option(int code, byte[] value) => Join(Field(code, 2), Field(value.Length, 2), Padded(value));

    private byte[] Field(long value, int length = 4) =>
        IsBigEndian ? Number(value, length) : [.. Enumerable.Reverse(Number(value, length))];
}
