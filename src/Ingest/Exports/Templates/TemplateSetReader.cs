using System.Runtime.InteropServices;

namespace Anomaly.Ingest;

/// <summary>Checks the templates of a set and puts them in a store.</summary>
internal sealed class TemplateSetReader(InputProblemLog problems)
{
    public const int MaxFields = 512;

    private readonly List<FieldSpecifier> _fields = [];
    private readonly List<ExportTemplate> _defined = [];

    /// <summary>The templates that the set defined or repeated, valid until the next call.</summary>
    public ReadOnlySpan<ExportTemplate> Read(
        ushort setId, ReadOnlySpan<byte> body, ITemplateSyntax syntax, ObservationDomain domain, ushort port)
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
                Reject(id, "overruns its set", domain, port);
                break;
            }

            // No fields is a withdrawal, which is to be ignored over UDP (RFC 7011, section 8.4).
            if (_fields.Count > 0)
            {
                Define(id, isOptions, domain, port);
            }
        }

        return CollectionsMarshal.AsSpan(_defined);
    }

    private void Define(ushort id, bool isOptions, ObservationDomain domain, ushort port)
    {
        if (id < ExportTemplate.FirstId)
        {
            Reject(id, "has a reserved id", domain, port);
        }
        else if (_fields.Count > MaxFields)
        {
            Reject(id, $"has over {MaxFields} fields", domain, port);
        }
        else if (_fields.TrueForAll(field => field.Length == 0))
        {
            Reject(id, "describes empty records", domain, port);
        }
        else
        {
            Store(id, isOptions, domain, port);
        }
    }

    private void Store(ushort id, bool isOptions, ObservationDomain domain, ushort port)
    {
        var fields = CollectionsMarshal.AsSpan(_fields);
        if (domain.Templates.Define(id, port, isOptions, fields, domain.LastReceived) is { } template)
        {
            _defined.Add(template);
            return;
        }

        var excess = domain.Templates.IsFull
            ? $"{TemplateStore.MaxTemplates} templates in one observation domain"
            : $"{MemoryQuota.PerSender >> 20} MiB of templates and sampling rates";
        problems.Skip(SkipReason.TooManyTemplates, $"{ExportSender.NameOf(domain.Exporter)} has over {excess}");
    }

    // An earlier template with this id is out of date, and would misread the records that follow.
    private void Reject(ushort id, string fault, ObservationDomain domain, ushort port)
    {
        domain.Templates.Remove(id, port);
        problems.Skip(SkipReason.MalformedTemplate, $"template {id} {fault}");
    }
}
