using System.Buffers.Binary;

namespace Anomaly.Ingest;

/// <summary>The header and the template records of NetFlow v9 (RFC 3954).</summary>
internal sealed class NetFlowV9 : ITemplateSyntax
{
    public const byte Version = 9;

    private const int HeaderLength = 20;
    private const int SpecifierLength = 4;
    private const ushort InterfaceScope = 2;
    private const ushort TemplateScope = 5;

    private static readonly NetFlowV9 Syntax = new();

    public ushort TemplateSetId => 0;

    public ushort OptionsTemplateSetId => 1;

    // The header's record count is not used: exporters disagree on what it counts.
    public static bool TryRead(ReadOnlySpan<byte> datagram, out ExportMessage message)
    {
        message = default;
        if (datagram.Length < HeaderLength)
        {
            return false;
        }

        var uptime = BinaryPrimitives.ReadUInt32BigEndian(datagram[4..]);
        var seconds = BinaryPrimitives.ReadUInt32BigEndian(datagram[8..]);
        message = new ExportMessage
        {
            Syntax = Syntax,
            Protocol = ExportProtocol.NetFlowV9,
            Sequence = BinaryPrimitives.ReadUInt32BigEndian(datagram[12..]),
            Domain = BinaryPrimitives.ReadUInt32BigEndian(datagram[16..]),
            Clock = new ExportClock(seconds * 1000L, uptime),
            Bytes = datagram,
            HeaderLength = HeaderLength,
        };
        return true;
    }

    public bool TryReadFields(ref UInt16Reader words, bool isOptions, List<FieldSpecifier> fields)
    {
        if (!isOptions)
        {
            return words.TryRead(out var count) && TryReadSpecifiers(ref words, count, areScopes: false, fields);
        }

        // An options template gives lengths in bytes where a template gives a count.
        return words.TryRead(out var scopeLength)
            && words.TryRead(out var optionLength)
            && scopeLength % SpecifierLength == 0
            && optionLength % SpecifierLength == 0
            && TryReadSpecifiers(ref words, scopeLength / SpecifierLength, areScopes: true, fields)
            && TryReadSpecifiers(ref words, optionLength / SpecifierLength, areScopes: false, fields);
    }

    private static bool TryReadSpecifiers(
        ref UInt16Reader words, int count, bool areScopes, List<FieldSpecifier> fields)
    {
        for (var index = 0; index < count; index++)
        {
            if (!words.TryRead(out var type) || !words.TryRead(out var length))
            {
                return false;
            }

            fields.Add(new FieldSpecifier(areScopes ? ElementOfScope(type) : (InformationElement)type, length));
        }

        return true;
    }

    // Scopes have numbers of their own. The others (system, line card, cache) cover the whole domain.
    private static InformationElement ElementOfScope(ushort type) => type switch
    {
        InterfaceScope => InformationElement.IngressInterface,
        TemplateScope => InformationElement.TemplateId,
        _ => InformationElement.Unused,
    };
}
