namespace Anomaly.Ingest;

/// <summary>What a pcapng file says about the frames and the clock of one interface.</summary>
/// <param name="SnapLength">Zero for no limit.</param>
internal readonly record struct PcapngInterface(
    LinkType LinkType, uint SnapLength, UInt128 TicksPerSecond, long OffsetSeconds)
{
    public const int FixedLength = 8;
    private const int OptionHeaderLength = 4;
    private const ushort EndOfOptions = 0;
    private const ushort TimeResolution = 9;
    private const ushort TimeOffset = 14;

    // An implausible time that is still small enough to add and subtract without overflow.
    private const long FarFuture = 1L << 60;

    public static PcapngInterface Read(ReadOnlySpan<byte> body, ByteOrder order)
    {
        var described = new PcapngInterface((LinkType)order.UInt16(body), order.UInt32(body[4..]), 1_000_000, 0);
        var options = body[FixedLength..];
        while (options.Length >= OptionHeaderLength && order.UInt16(options) is var code and not EndOfOptions)
        {
            var rest = options[OptionHeaderLength..];
            var value = rest[..Math.Min(order.UInt16(options[2..]), rest.Length)];
            described = (code, value.Length) switch
            {
                (TimeResolution, 1) => described with { TicksPerSecond = TicksPerSecondOf(value[0]) },
                (TimeOffset, sizeof(long)) => described with { OffsetSeconds = order.Int64(value) },
                _ => described,
            };
            var paddedLength = (value.Length + 3) & ~3;
            options = rest[Math.Min(paddedLength, rest.Length)..];
        }

        return described;
    }

    /// <summary>In milliseconds since 1970.</summary>
    public long TimeOf(ulong ticks)
    {
        var time = (Int128)((UInt128)ticks * 1000 / TicksPerSecond) + ((Int128)OffsetSeconds * 1000);
        return (long)Int128.Clamp(time, -1, FarFuture);
    }

    // The top bit chooses between a power of ten and a power of two.
    private static UInt128 TicksPerSecondOf(byte resolution)
    {
        const int LargestPowerOfTen = 38;
        var exponent = resolution & 0x7F;
        if (resolution != exponent)
        {
            return UInt128.One << exponent;
        }

        var ticks = UInt128.One;
        for (var left = Math.Min(exponent, LargestPowerOfTen); left > 0; left--)
        {
            ticks *= 10;
        }

        return ticks;
    }
}
