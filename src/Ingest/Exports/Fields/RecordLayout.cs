namespace Anomaly.Ingest;

/// <summary>The offsets of a template's fields in a record, after the variable-length fields are removed.</summary>
internal sealed class RecordLayout
{
    private const int Ipv6Length = 16;

    private readonly FieldSpecifier[] _fields;

    public RecordLayout(ReadOnlySpan<FieldSpecifier> fields, bool isOptions = false)
    {
        IsReadByField = isOptions;
        _fields = fields.ToArray();
        foreach (var field in fields)
        {
            HasSection |= field.IsFrameSection || field.IsIpSection;
            IsReadByField |= field.IsVariable || HasSection;
            MinLength += field.IsVariable ? 1 : field.Length;
        }
    }

    public ReadOnlySpan<FieldSpecifier> Fields => _fields;

    /// <summary>Whether records carry a part of a sampled packet.</summary>
    public bool HasSection { get; }

    /// <summary>Whether each record must be walked through, for its length, its sections or its texts.</summary>
    public bool IsReadByField { get; }

    public int MinLength { get; }

    /// <summary>The first of the elements that the record has as an integer, of whatever size.</summary>
    public RecordField Find(params ReadOnlySpan<InformationElement> elements)
    {
        foreach (var element in elements)
        {
            if (Find(element, 1, sizeof(ulong)) is { Exists: true } field)
            {
                return field;
            }
        }

        return default;
    }

    public RecordField FindIpv4(InformationElement element) => Find(element, sizeof(uint), sizeof(uint));

    public RecordField FindIpv6(InformationElement element) => Find(element, Ipv6Length, Ipv6Length);

    private RecordField Find(InformationElement element, int minLength, int maxLength)
    {
        var end = 0;
        foreach (var field in _fields)
        {
            end += field.IsVariable ? 0 : field.Length;
            if (field.Element == element && field.Length >= minLength && field.Length <= maxLength)
            {
                return new RecordField(end, ulong.MaxValue >> (8 * Math.Max(0, sizeof(ulong) - field.Length)));
            }
        }

        return default;
    }
}
