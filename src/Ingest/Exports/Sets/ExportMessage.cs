namespace Anomaly.Ingest;

/// <summary>What NetFlow v9 and IPFIX have in common: a header, then sets of templates or of records.</summary>
internal readonly ref struct ExportMessage
{
    public required ITemplateSyntax Syntax { get; init; }

    public required ExportProtocol Protocol { get; init; }

    public required uint Sequence { get; init; }

    /// <summary>The observation domain, which NetFlow calls source id.</summary>
    public required uint Domain { get; init; }

    public required ExportClock Clock { get; init; }

    /// <summary>The whole message, header included.</summary>
    public required ReadOnlySpan<byte> Bytes { get; init; }

    public required int HeaderLength { get; init; }

    public SetCursor Sets => new(Bytes, HeaderLength);

    /// <summary>Whether there are sets, none has a reserved id, and they fill the message.</summary>
    public bool IsWellFormed()
    {
        var sets = Sets;
        var hasSets = false;
        while (sets.TryRead(out var id, out _))
        {
            if (id < ExportTemplate.FirstId && id != Syntax.TemplateSetId && id != Syntax.OptionsTemplateSetId)
            {
                return false;
            }

            hasSets = true;
        }

        return hasSets && !sets.IsMalformed;
    }
}
