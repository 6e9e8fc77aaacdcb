using System.Buffers.Binary;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>An IPv4 or IPv6 packet, read as far as its transport header.</summary>
internal readonly ref struct IpPacket
{
    public const int V4HeaderLength = 20;
    private const int V6HeaderLength = 40;
    private const int ExtensionUnit = 8;
    private const byte HopByHopOptions = 0;
    private const byte Routing = 43;
    private const byte FragmentHeader = 44;
    private const byte DestinationOptions = 60;

    public Address Source { get; private init; }

    public Address Destination { get; private init; }

    public byte Protocol { get; private init; }

    /// <summary>
    /// Includes the headers. Zero when they give no length, as with segmentation offload and jumbograms.
    /// </summary>
    public int Length { get; private init; }

    /// <summary>With options and extension headers.</summary>
    public int HeaderLength { get; private init; }

    public IpFragment Fragment { get; private init; }

    public bool IsFragment => Fragment.HasMore || Fragment.IsLater;

    /// <summary>What was captured after the IP headers, without link padding.</summary>
    public ReadOnlySpan<byte> Payload { get; private init; }

    /// <summary>Needs only the fixed part of the header.</summary>
    public static bool TryRead(ReadOnlySpan<byte> bytes, out IpPacket packet)
    {
        packet = default;
        return (bytes.IsEmpty ? 0 : bytes[0] >> 4) switch
        {
            4 => bytes.Length >= V4HeaderLength && TryReadV4(bytes, out packet),
            6 => bytes.Length >= V6HeaderLength && TryReadV6(bytes, out packet),
            _ => false,
        };
    }

    private static bool TryReadV4(ReadOnlySpan<byte> bytes, out IpPacket packet)
    {
        var headerLength = (bytes[0] & 0x0F) * 4;
        var length = BinaryPrimitives.ReadUInt16BigEndian(bytes[2..]);
        var id = BinaryPrimitives.ReadUInt16BigEndian(bytes[4..]);
        var flagsAndOffset = BinaryPrimitives.ReadUInt16BigEndian(bytes[6..]);
        packet = new IpPacket
        {
            Source = Address.FromBytes(bytes.Slice(12, 4)),
            Destination = Address.FromBytes(bytes.Slice(16, 4)),
            Protocol = bytes[9],
            Length = length,
            HeaderLength = headerLength,
            Fragment = new IpFragment(id, (flagsAndOffset & 0x1FFF) * 8, HasMore: (flagsAndOffset & 0x2000) != 0),
            Payload = PayloadOf(bytes, headerLength, length),
        };
        return headerLength >= V4HeaderLength && (length == 0 || length >= headerLength);
    }

    private static bool TryReadV6(ReadOnlySpan<byte> bytes, out IpPacket packet)
    {
        var next = bytes[6];
        var payloadLength = BinaryPrimitives.ReadUInt16BigEndian(bytes[4..]);
        var isOpen = payloadLength == 0 && next is HopByHopOptions or IpProtocol.Tcp or IpProtocol.Udp;
        var length = isOpen ? 0 : V6HeaderLength + payloadLength;
        var headerLength = V6HeaderLength;
        var fragment = default(IpFragment);
        while (!fragment.IsLater && next is HopByHopOptions or Routing or FragmentHeader or DestinationOptions)
        {
            var extension = PayloadOf(bytes, headerLength, length);
            if (extension.Length < ExtensionUnit)
            {
                break;
            }

            fragment = next == FragmentHeader ? ReadV6Fragment(extension) : fragment;
            headerLength += next == FragmentHeader ? ExtensionUnit : (extension[1] + 1) * ExtensionUnit;
            next = extension[0];
        }

        packet = new IpPacket
        {
            Source = Address.FromBytes(bytes.Slice(8, 16)),
            Destination = Address.FromBytes(bytes.Slice(24, 16)),
            Protocol = next,
            Length = length,
            HeaderLength = headerLength,
            Fragment = fragment,
            Payload = PayloadOf(bytes, headerLength, length),
        };
        return true;
    }

    private static IpFragment ReadV6Fragment(ReadOnlySpan<byte> header)
    {
        var offsetAndFlags = BinaryPrimitives.ReadUInt16BigEndian(header[2..]);
        var id = BinaryPrimitives.ReadUInt32BigEndian(header[4..]);
        return new IpFragment(id, offsetAndFlags & 0xFFF8, HasMore: (offsetAndFlags & 1) != 0);
    }

    private static ReadOnlySpan<byte> PayloadOf(ReadOnlySpan<byte> bytes, int headerLength, int length)
    {
        var end = length == 0 ? bytes.Length : Math.Min(length, bytes.Length);
        return bytes[Math.Min(headerLength, end)..end];
    }
}
