namespace Anomaly.Ingest;

/// <summary>How a protocol writes its templates, which is where NetFlow v9 and IPFIX differ.</summary>
internal interface ITemplateSyntax
{
    ushort TemplateSetId { get; }

    ushort OptionsTemplateSetId { get; }

    /// <summary>Reads what follows the id in a template record, and adds its fields to the list.</summary>
    bool TryReadFields(ref UInt16Reader words, bool isOptions, List<FieldSpecifier> fields);
}
