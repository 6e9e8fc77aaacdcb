namespace Anomaly.Ingest;

/// <summary>A field that holds a time that does not depend on the exporter's uptime.</summary>
internal readonly struct AbsoluteTimeField
{
    private const long NtpSecondsBefore1970 = 2_208_988_800;

    private readonly RecordField _field;
    private readonly InformationElement _element;

    private AbsoluteTimeField(RecordField field, InformationElement element) => (_field, _element) = (field, element);

    public bool Exists => _field.Exists;

    /// <summary>The first of the elements that the record has.</summary>
    public static AbsoluteTimeField Find(RecordLayout layout, params ReadOnlySpan<InformationElement> elements)
    {
        foreach (var element in elements)
        {
            if (layout.Find(element) is { Exists: true } field)
            {
                return new AbsoluteTimeField(field, element);
            }
        }

        return default;
    }

    /// <summary>Milliseconds since 1970; null when the field is absent or left zero.</summary>
    public long? Read(DataRecord record, long exportTime)
    {
        var value = record[_field];
        return _element switch
        {
            InformationElement.FlowStartDeltaMicroseconds or InformationElement.FlowEndDeltaMicroseconds =>
                exportTime - (long)(value / 1000),
            _ when value == 0 => null,
            InformationElement.FlowStartMilliseconds or InformationElement.FlowEndMilliseconds
                or InformationElement.ObservationTimeMilliseconds =>
                long.CreateSaturating(value),
            InformationElement.FlowStartSeconds or InformationElement.FlowEndSeconds
                or InformationElement.ObservationTimeSeconds =>
                SamplingScaler.Multiply(value, 1000),
            _ => FromNtp(value),
        };
    }

    // Seconds since 1900, which wrap in 2036, and a binary fraction. Exporters round the fraction down, so half a
    // microsecond is added back: else a time of exactly .120 would read as .119.
    private static long FromNtp(ulong timestamp)
    {
        const ulong HalfMicrosecond = (1UL << 32) / 2_000_000;
        var seconds = (uint)((long)(timestamp >> 32) - NtpSecondsBefore1970);
        return (seconds * 1000L) + (long)((((uint)timestamp + HalfMicrosecond) * 1000) >> 32);
    }
}
