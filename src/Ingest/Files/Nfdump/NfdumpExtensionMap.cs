namespace Anomaly.Ingest;

/// <summary>Where the optional fields of an nfdump 1.6 record lie. An absent field has an empty range.</summary>
internal readonly record struct NfdumpExtensionMap(
    Range Interfaces,
    Range AsNumbers,
    Range ReplyPackets,
    Range ReplyBytes,
    Range Exporter,
    Range Time,
    Range FirewallEvent,
    int Length)
{
    public const int HeaderLength = 8;

    private const int EventOffset = 14;

    /// <summary>The length of each extension, by its number.</summary>
    private static ReadOnlySpan<byte> Lengths =>
    [
        0, 0, 0, 0, 4, 8, 4, 8, 4, 4,
        16, 4, 16, 4, 4, 8, 4, 8, 4, 8,
        16, 16, 40, 4, 16, 4, 8, 8, 0, 0,
        0, 0, 0, 0, 0, 0, 0, 20, 4, 8,
        32, 24, 24, 72, 0, 24, 12, 0, 8,
    ];

    public static NfdumpExtensionMap Read(ReadOnlySpan<byte> record)
    {
        var map = default(NfdumpExtensionMap);
        for (var at = HeaderLength; at + sizeof(ushort) <= record.Length; at += sizeof(ushort))
        {
            // Zero ends the list. After an unknown extension, the later offsets are unknown.
            var extension = record.UInt16At(at);
            if (extension == 0 || extension >= Lengths.Length)
            {
                break;
            }

            map = map.Append(extension);
        }

        return map;
    }

    private NfdumpExtensionMap Append(int extension)
    {
        var end = Length + Lengths[extension];
        var place = Length..end;
        var longer = this with { Length = end };
        return extension switch
        {
            4 or 5 => longer with { Interfaces = place },
            6 or 7 => longer with { AsNumbers = place },
            14 or 15 => longer with { ReplyPackets = place },
            16 or 17 => longer with { ReplyBytes = place },
            23 or 24 => longer with { Exporter = place },
            27 => longer with { Time = place }, // of arrival
            37 => longer with { Time = place, FirewallEvent = (Length + EventOffset)..end },
            _ => longer,
        };
    }
}
