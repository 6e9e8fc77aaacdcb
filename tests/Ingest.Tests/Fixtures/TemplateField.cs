using static Anomaly.Ingest.Tests.BigEndianBytes;

namespace Anomaly.Ingest.Tests;

/// <summary>A field's entry in a template, and its value in a record.</summary>
internal sealed record TemplateField(byte[] Specifier, byte[] Value)
{
    public static TemplateField[] Endpoints => [Of(8, "198.51.100.9"), Of(12, "100.64.3.7")];

    public static TemplateField Of(int element, long value, int length = 4) => Of(element, Number(value, length));

    public static TemplateField Of(int element, string address) => Of(element, Ip(address));

    public static TemplateField Of(int element, byte[] value) => new(Join(U16(element), U16(value.Length)), value);

    public static TemplateField Enterprise(long enterprise, int element, long value) =>
        new(Join(U16(0x8000 | element), U16(4), U32(enterprise)), U32(value));

    public static TemplateField Variable(int element, int length)
    {
        byte[] prefix = length < 255 ? [(byte)length] : [255, .. U16(length)];
        return new TemplateField(Join(U16(element), U16(65535)), [.. prefix, .. Enumerable.Repeat((byte)'x', length)]);
    }
}
