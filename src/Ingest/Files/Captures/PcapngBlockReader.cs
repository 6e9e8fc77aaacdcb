using System.Buffers.Binary;

namespace Anomaly.Ingest;

/// <summary>Splits a pcapng file into blocks, following the byte order of each section.</summary>
internal sealed class PcapngBlockReader(Stream stream)
{
    public const uint SectionHeader = 0x0A0D_0D0A;
    private const uint ByteOrderMagic = 0x1A2B_3C4D;
    private const int WordLength = 4;
    private const int HeaderLength = 2 * WordLength;

    // Twice the longest packet that an IP header can describe.
    private const int MaxKeptBlockLength = 128 * 1024;

    private readonly BlockReader _input = new(stream);
    private byte[]? _longBlock;

    public ByteOrder Order { get; private set; }

    /// <summary>"truncated" or "damaged", if the blocks ended early.</summary>
    public string? Fault { get; private set; }

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length >= HeaderLength + WordLength
        && BinaryPrimitives.ReadUInt32BigEndian(head) == SectionHeader
        && OrderOf(head[HeaderLength..]) is not null;

    /// <param name="body">
    /// Valid until the next call. The body of a section header begins after the byte-order magic.
    /// </param>
    public bool TryRead(out uint type, out ReadOnlySpan<byte> body)
    {
        type = 0;
        body = default;
        if (!_input.TryTake(HeaderLength, out var header))
        {
            return _input.HasRemainder && Stop("truncated");
        }

        // In a section header, the length field comes before the magic number that gives the byte order.
        Span<byte> lengthField = stackalloc byte[WordLength];
        header[WordLength..].CopyTo(lengthField);
        type = Order.UInt32(header);
        if (type == SectionHeader && !TryReadOrder())
        {
            return false;
        }

        var length = Order.UInt32(lengthField);
        var bodyLength = (long)length - HeaderLength - WordLength - (type == SectionHeader ? WordLength : 0);
        if (bodyLength < 0 || length % WordLength != 0)
        {
            return Stop("damaged");
        }

        if (!TryTakeBody(bodyLength, out body, out var trailer))
        {
            return Stop("truncated");
        }

        return Order.UInt32(trailer) == length || Stop("damaged");
    }

    private static ByteOrder? OrderOf(ReadOnlySpan<byte> magic)
    {
        var order = new ByteOrder(BinaryPrimitives.ReadUInt32BigEndian(magic) == ByteOrderMagic);
        return order.UInt32(magic) == ByteOrderMagic ? order : null;
    }

    private bool TryReadOrder()
    {
        if (!_input.TryTake(WordLength, out var magic))
        {
            return Stop("truncated");
        }

        var order = OrderOf(magic);
        Order = order ?? Order;
        return order is not null || Stop("damaged");
    }

    private bool TryTakeBody(long length, out ReadOnlySpan<byte> body, out ReadOnlySpan<byte> trailer)
    {
        trailer = default;
        if (length > MaxKeptBlockLength)
        {
            return TryTakeLongBody(length, out body) && _input.TryTake(WordLength, out trailer);
        }

        if (!_input.TryTake((int)length + WordLength, out body))
        {
            return false;
        }

        trailer = body[^WordLength..];
        body = body[..^WordLength];
        return true;
    }

    private bool TryTakeLongBody(long length, out ReadOnlySpan<byte> beginning)
    {
        beginning = _longBlock ??= new byte[MaxKeptBlockLength];
        var isWhole = _input.TryTake(MaxKeptBlockLength, out var kept);
        kept.CopyTo(_longBlock);
        for (var left = length - MaxKeptBlockLength; isWhole && left > 0; left -= MaxKeptBlockLength)
        {
            isWhole = _input.TryTake((int)Math.Min(left, MaxKeptBlockLength), out _);
        }

        return isWhole;
    }

    private bool Stop(string fault)
    {
        Fault = fault;
        return false;
    }
}
