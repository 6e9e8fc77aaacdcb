namespace Anomaly.Ingest;

/// <summary>The frames of a pcapng file, of all its sections and interfaces.</summary>
internal sealed class PcapngReader(Stream stream) : IFrameReader
{
    public const int MaxInterfaces = 65_536;
    private const uint InterfaceDescription = 1;
    private const uint ObsoletePacket = 2;
    private const uint SimplePacket = 3;
    private const uint EnhancedPacket = 6;
    private const int SectionFixedLength = 12;
    private const int PacketFixedLength = 20;
    private const int SimplePacketFixedLength = 4;

    private readonly PcapngBlockReader _blocks = new(stream);
    private readonly List<PcapngInterface> _interfaces = [];
    private FrameInfo _latest;

    public string? Damage { get; private set; }

    /// <summary>How many frames had no time of their own, and got that of the frame before.</summary>
    public long UntimedFrames { get; private set; }

    private ByteOrder Order => _blocks.Order;

    public bool TryRead(out FrameInfo frame, out ReadOnlySpan<byte> bytes)
    {
        frame = default;
        bytes = default;
        while (Damage is null && _blocks.TryRead(out var type, out var body))
        {
            if (type is EnhancedPacket or ObsoletePacket or SimplePacket)
            {
                var isRead = type == SimplePacket
                    ? TryReadSimple(body, out bytes)
                    : TryReadTimed(type, body, out bytes);
                frame = _latest;
                return isRead || Stop("is damaged");
            }

            if (type == PcapngBlockReader.SectionHeader)
            {
                BeginSection(body);
            }
            else if (type == InterfaceDescription)
            {
                AddInterface(body);
            }
        }

        return _blocks.Fault is { } fault && Stop($"is {fault}");
    }

    private void BeginSection(ReadOnlySpan<byte> body)
    {
        _interfaces.Clear();
        if (body.Length < SectionFixedLength)
        {
            Stop("is damaged");
        }
        else if (Order.UInt16(body) is var version and not 1)
        {
            Stop($"has a section of the unknown pcapng version {version}");
        }
    }

    private void AddInterface(ReadOnlySpan<byte> body)
    {
        if (body.Length < PcapngInterface.FixedLength)
        {
            Stop("is damaged");
        }
        else if (_interfaces.Count == MaxInterfaces)
        {
            Stop($"has more than {MaxInterfaces} interfaces");
        }
        else
        {
            _interfaces.Add(PcapngInterface.Read(body, Order));
        }
    }

    private bool TryReadTimed(uint type, ReadOnlySpan<byte> body, out ReadOnlySpan<byte> bytes)
    {
        bytes = default;
        if (body.Length < PacketFixedLength)
        {
            return false;
        }

        var index = type == ObsoletePacket ? Order.UInt16(body) : Order.UInt32(body);
        if (index >= _interfaces.Count)
        {
            return false;
        }

        var source = _interfaces[(int)index];
        var ticks = ((ulong)Order.UInt32(body[4..]) << 32) | Order.UInt32(body[8..]);
        var wireLength = int.CreateSaturating(Order.UInt32(body[16..]));
        bytes = AtMost(Order.UInt32(body[12..]), body[PacketFixedLength..]);
        _latest = new FrameInfo(_latest.Number + 1, source.TimeOf(ticks), source.LinkType, wireLength);
        return true;
    }

    private bool TryReadSimple(ReadOnlySpan<byte> body, out ReadOnlySpan<byte> bytes)
    {
        bytes = default;
        if (body.Length < SimplePacketFixedLength || _interfaces is not [var source, ..])
        {
            return false;
        }

        var wireLength = Order.UInt32(body);
        var length = source.SnapLength == 0 ? wireLength : Math.Min(wireLength, source.SnapLength);
        bytes = AtMost(length, body[SimplePacketFixedLength..]);
        _latest = new FrameInfo(_latest.Number + 1, _latest.Time, source.LinkType, int.CreateSaturating(wireLength));
        UntimedFrames++;
        return true;
    }

    private static ReadOnlySpan<byte> AtMost(uint length, ReadOnlySpan<byte> bytes) =>
        bytes[..(int)Math.Min(length, bytes.Length)];

    private bool Stop(string state)
    {
        Damage = $"the capture {state} at packet {_latest.Number + 1}";
        return false;
    }
}
