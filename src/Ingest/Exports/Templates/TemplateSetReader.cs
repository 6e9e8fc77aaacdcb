using System.Runtime.InteropServices;

namespace Anomaly.Ingest;

/// <summary>Checks the templates of a set and puts them in a store.</summary>
internal sealed class TemplateSetReader(InputProblemLog problems)
{
    public const int MaxFields = 512;

    private readonly List<FieldSpecifier> _fields = [];
    private readonly List<ExportTemplate> _defined = [];

    public TemplateQuota Quota { get; } = new();

    /// <summary>The templates that the set defined or repeated, valid until the next call.</summary>
    public ReadOnlySpan<ExportTemplate> Read(
        ushort setId, ReadOnlySpan<byte> body, ITemplateSyntax syntax, TemplateStore store, ushort port)
    {
        _defined.Clear();
        var isOptions = setId == syntax.OptionsTemplateSetId;
        if (!isOptions && setId != syntax.TemplateSetId)
        {
            problems.Skip(SkipReason.MalformedSet, $"set id {setId} is reserved");
            return [];
        }

        var words = new UInt16Reader(body);
        while (!words.IsAtPadding && words.TryRead(out var id))
        {
            _fields.Clear();
            if (!syntax.TryReadFields(ref words, isOptions, _fields))
            {
                Reject(id, "overruns its set", store, port);
                break;
            }

            // No fields is a withdrawal, which is to be ignored over UDP (RFC 7011, section 8.4).
            if (_fields.Count > 0)
            {
                Define(id, isOptions, store, port);
            }
        }

        return CollectionsMarshal.AsSpan(_defined);
    }

    private void Define(ushort id, bool isOptions, TemplateStore store, ushort port)
    {
        if (id < ExportTemplate.FirstId)
        {
            Reject(id, "has a reserved id", store, port);
        }
        else if (_fields.Count > MaxFields)
        {
            Reject(id, $"has over {MaxFields} fields", store, port);
        }
        else if (_fields.TrueForAll(field => field.Length == 0))
        {
            Reject(id, "describes empty records", store, port);
        }
        else if (store.Define(id, port, isOptions, CollectionsMarshal.AsSpan(_fields), Quota) is { } template)
        {
            _defined.Add(template);
        }
        else
        {
            problems.Skip(
                SkipReason.TooManyTemplates,
                $"over {TemplateStore.MaxTemplates} templates in a domain, or {TemplateQuota.MaxEntries / 2} in all");
        }
    }

    // An earlier template with this id is out of date, and would misread the records that follow.
    private void Reject(ushort id, string fault, TemplateStore store, ushort port)
    {
        store.Remove(id, port, Quota);
        problems.Skip(SkipReason.MalformedTemplate, $"template {id} {fault}");
    }
}
