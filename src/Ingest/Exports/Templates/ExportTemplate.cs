namespace Anomaly.Ingest;

/// <summary>A template, compiled into a decoder for flow records, sampled frames or options records.</summary>
internal sealed class ExportTemplate
{
    /// <summary>Lower set ids are for templates, or reserved.</summary>
    public const ushort FirstId = 256;

    /// <summary>The size of a compiled decoder, without its fields.</summary>
    private const int DecoderBytes = 1536;

    /// <summary>Covers the copy that is made when the template is saved.</summary>
    private const int FieldBytes = 32;

    public ExportTemplate(ushort id, bool isOptions, ReadOnlySpan<FieldSpecifier> fields)
    {
        Id = id;
        Layout = new RecordLayout(fields, isOptions);
        NeedsAnnouncedRate = !isOptions && !new SamplingRateFieldReader(Layout).StatesRate;
        if (isOptions)
        {
            Options = new OptionsRecordDecoder(Layout);
        }
        else if (Layout.HasSection && !new AddressFieldReader(Layout).Exist)
        {
            Frames = new SampledFrameDecoder(Layout, id);
        }
        else
        {
            Flows = new FlowRecordDecoder(Layout, id);
        }
    }

    public ushort Id { get; }

    public RecordLayout Layout { get; }

    public FlowRecordDecoder? Flows { get; }

    public SampledFrameDecoder? Frames { get; }

    public OptionsRecordDecoder? Options { get; }

    public bool IsOptions => Options is not null;

    /// <summary>Whether its records are flows that do not state their own sampling rate.</summary>
    public bool NeedsAnnouncedRate { get; }

    /// <summary>When it was last refreshed or used, in milliseconds since 1970.</summary>
    public long LastUsed { get; set; }

    /// <summary>How many entries of its store share it. Its memory is counted once.</summary>
    public int References { get; set; }

    public static int BytesFor(int fieldCount) => DecoderBytes + (fieldCount * FieldBytes);

    public bool Matches(bool isOptions, ReadOnlySpan<FieldSpecifier> fields) =>
        isOptions == IsOptions && fields.SequenceEqual(Layout.Fields);
}
