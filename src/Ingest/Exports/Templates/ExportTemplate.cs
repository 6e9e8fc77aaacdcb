namespace Anomaly.Ingest;

/// <summary>A template, compiled into a decoder for flow records, sampled frames or options records.</summary>
internal sealed class ExportTemplate
{
    /// <summary>Lower set ids are for templates, or reserved.</summary>
    public const ushort FirstId = 256;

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

    public bool Matches(bool isOptions, ReadOnlySpan<FieldSpecifier> fields) =>
        isOptions == IsOptions && fields.SequenceEqual(Layout.Fields);
}
