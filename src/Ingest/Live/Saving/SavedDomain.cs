using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>
/// What one observation domain has announced. Its boot time is left out: after a restart of the exporter that we
/// missed, it would misdate every flow.
/// </summary>
internal sealed record SavedDomain(
    string Exporter,
    ExportProtocol Protocol,
    uint Id,
    long LastHeard,
    IReadOnlyList<SavedTemplate> Templates,
    IReadOnlyList<SavedRate> Rates)
{
    /// <summary>When it last announced something new, in milliseconds since 1970.</summary>
    public long Changed { get; init; }

    public DomainKey Key => new(Address.Parse(Exporter), Protocol, Id);

    public static SavedDomain Of(DomainKey key, ObservationDomain domain) => new(
        key.Exporter.ToString(),
        key.Protocol,
        key.Id,
        domain.LastHeard,
        [.. domain.Templates.All.Select(each => SavedTemplate.Of(each.Port, each.Template))],
        [.. domain.Rates.All().Select(each => new SavedRate(each.Scope, each.Id, each.Rate))]);

    public bool IsSound() => Address.TryParse(Exporter, out _)
        && Templates.All(template => template?.IsSound() == true)
        && Rates.All(rate => rate?.Rate > 0);

    public int CountDefined() => Templates.DistinctBy(template => template.Id).Count() + Rates.Count;

    /// <summary>The data that has waited for these templates is decoded with the next.</summary>
    public void RestoreTo(ObservationDomain domain, SetDecoder sets)
    {
        domain.LastHeard = Math.Max(domain.LastHeard, LastHeard);
        foreach (var template in Templates)
        {
            domain.Templates.Define(template.Id, template.Port, template.IsOptions, template.Fields, sets.Budget);
        }

        foreach (var (scope, id, rate) in Rates)
        {
            if (scope is null)
            {
                domain.Rates.AnnounceGeneral(rate);
            }
            else
            {
                domain.Rates.Announce(scope.Value, id, rate);
            }
        }

        sets.NoticeTemplates(domain);
    }
}

internal sealed record SavedTemplate(ushort Id, ushort Port, bool IsOptions, FieldSpecifier[] Fields)
{
    public static SavedTemplate Of(ushort port, Template template) =>
        new(template.Id, port, template.IsOptions, template.Layout.Fields.ToArray());

    public bool IsSound() =>
        Id >= Template.FirstId && Fields.Length <= TemplateSetReader.MaxFields && Fields.Any(each => each.Length > 0);
}

/// <param name="Scope">Null for the rate of the whole domain.</param>
internal sealed record SavedRate(RateScope? Scope, ulong Id, uint Rate);
