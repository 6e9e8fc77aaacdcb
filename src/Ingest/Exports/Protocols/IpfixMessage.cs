using System.Buffers.Binary;

namespace Anomaly.Ingest;

/// <summary>The header and the template records of IPFIX (RFC 7011).</summary>
internal sealed class IpfixMessage : ITemplateSyntax
{
    public const byte Version = 10;
    public const int HeaderLength = 16;

    private const int EnterpriseBit = 0x8000;

    /// <summary>Under this enterprise number an element describes the reverse direction (RFC 5103).</summary>
    private const ushort ReverseEnterprise = 29305;

    private static readonly IpfixMessage Syntax = new();

    public ushort TemplateSetId => 2;

    public ushort OptionsTemplateSetId => 3;

    /// <summary>Whether the bytes begin with a header and a set that fits it. The rest may be cut off.</summary>
    public static bool Begins(ReadOnlySpan<byte> bytes)
    {
        if (bytes is not [0, Version, ..] || bytes.Length < HeaderLength + SetCursor.SetHeaderLength)
        {
            return false;
        }

        var room = BinaryPrimitives.ReadUInt16BigEndian(bytes[2..]) - HeaderLength;
        if (room == 0)
        {
            return bytes[HeaderLength..] is [0, Version, ..];
        }

        var id = BinaryPrimitives.ReadUInt16BigEndian(bytes[HeaderLength..]);
        var length = BinaryPrimitives.ReadUInt16BigEndian(bytes[(HeaderLength + 2)..]);
        var isKnown = id == Syntax.TemplateSetId || id == Syntax.OptionsTemplateSetId || id >= ExportTemplate.FirstId;
        return isKnown && length >= SetCursor.SetHeaderLength && length <= room;
    }

    public static bool TryRead(ReadOnlySpan<byte> datagram, out ExportMessage message)
    {
        message = default;
        var length = datagram.Length < HeaderLength ? 0 : BinaryPrimitives.ReadUInt16BigEndian(datagram[2..]);
        if (length < HeaderLength || length > datagram.Length)
        {
            return false;
        }

        message = new ExportMessage
        {
            Syntax = Syntax,
            Protocol = ExportProtocol.Ipfix,
            Sequence = BinaryPrimitives.ReadUInt32BigEndian(datagram[8..]),
            Domain = BinaryPrimitives.ReadUInt32BigEndian(datagram[12..]),
            Clock = new ExportClock(BinaryPrimitives.ReadUInt32BigEndian(datagram[4..]) * 1000L, Uptime: null),
            Bytes = datagram[..length],
            HeaderLength = HeaderLength,
        };
        return true;
    }

    public bool TryReadFields(ref UInt16Reader words, bool isOptions, List<FieldSpecifier> fields)
    {
        // Scope fields are ordinary elements, so their count is not needed. A withdrawal has none.
        if (!words.TryRead(out var count) || (isOptions && count > 0 && !words.TryRead(out _)))
        {
            return false;
        }

        for (var index = 0; index < count; index++)
        {
            if (!TryReadSpecifier(ref words, out var field))
            {
                return false;
            }

            fields.Add(field);
        }

        return true;
    }

    private static bool TryReadSpecifier(ref UInt16Reader words, out FieldSpecifier field)
    {
        field = default;
        if (!words.TryRead(out var id) || !words.TryRead(out var length))
        {
            return false;
        }

        var element = (InformationElement)(id & ~EnterpriseBit);
        if ((id & EnterpriseBit) != 0)
        {
            if (!words.TryRead(out var enterpriseHigh) || !words.TryRead(out var enterpriseLow))
            {
                return false;
            }

            var isReverse = enterpriseHigh == 0 && enterpriseLow == ReverseEnterprise;
            element = isReverse ? element.Reversed() : InformationElement.Unused;
        }

        field = new FieldSpecifier(element, length);
        return true;
    }
}
