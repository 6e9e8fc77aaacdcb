using System.Buffers.Binary;

namespace Anomaly.Ingest;

/// <summary>The frames of a classic pcap file, in either byte order and time resolution.</summary>
internal sealed class PcapReader : IFrameReader
{
    private const uint MicrosecondMagic = 0xA1B2_C3D4;
    private const uint NanosecondMagic = 0xA1B2_3C4D;
    private const int FileHeaderLength = 24;
    private const int FrameHeaderLength = 16;

    private readonly BlockReader _blocks;
    private readonly ByteOrder _order;
    private readonly uint _ticksPerMillisecond;
    private long _frameCount;

    private PcapReader(BlockReader blocks, ReadOnlySpan<byte> fileHeader)
    {
        _blocks = blocks;
        _order = new ByteOrder(IsMagic(BinaryPrimitives.ReadUInt32BigEndian(fileHeader)));
        _ticksPerMillisecond = _order.UInt32(fileHeader) == NanosecondMagic ? 1_000_000u : 1000u;

        // The upper 16 bits describe frame check sequences, which the IP length excludes anyway.
        LinkType = (LinkType)(ushort)_order.UInt32(fileHeader[20..]);
    }

    public LinkType LinkType { get; }

    public string? Damage { get; private set; }

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        BinaryPrimitives.TryReadUInt32BigEndian(head, out var magic)
        && (IsMagic(magic) || IsMagic(BinaryPrimitives.ReverseEndianness(magic)));

    /// <summary>Null when the stream ends inside the file header.</summary>
    public static PcapReader? TryOpen(Stream stream)
    {
        var blocks = new BlockReader(stream);
        return blocks.TryTake(FileHeaderLength, out var header) ? new PcapReader(blocks, header) : null;
    }

    public bool TryRead(out FrameInfo frame, out ReadOnlySpan<byte> bytes)
    {
        frame = default;
        bytes = default;
        if (!_blocks.TryTake(FrameHeaderLength, out var header))
        {
            return _blocks.HasRemainder && Stop("truncated");
        }

        var time = (_order.UInt32(header) * 1000L) + (_order.UInt32(header[4..]) / _ticksPerMillisecond);
        var length = _order.UInt32(header[8..]);
        var wireLength = int.CreateSaturating(_order.UInt32(header[12..]));
        if (length > BlockReader.MaxLength)
        {
            return Stop("damaged");
        }

        if (!_blocks.TryTake((int)length, out bytes))
        {
            return Stop("truncated");
        }

        frame = new FrameInfo(++_frameCount, time, LinkType, wireLength);
        return true;
    }

    private static bool IsMagic(uint number) => number is MicrosecondMagic or NanosecondMagic;

    private bool Stop(string state)
    {
        Damage = $"the capture is {state} at packet {_frameCount + 1}";
        return false;
    }
}
