using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>
/// The saved templates and sampling rates of one observation domain. Its boot time is left out: after a restart of the
/// exporter that we missed, it would misdate every flow.
/// </summary>
internal sealed record SavedObservationDomain(
    string Exporter,
    ExportProtocol Protocol,
    uint Id,
    long LastHeard,
    IReadOnlyList<SavedTemplate> Templates,
    IReadOnlyList<SavedRate> Rates)
{
    /// <summary>When it last announced something new, in milliseconds since 1970.</summary>
    public long Changed { get; init; }

    public ObservationDomainKey Key => new(Address.Parse(Exporter), Protocol, Id);

    public static SavedObservationDomain Of(ObservationDomainKey key, ObservationDomain domain) => new(
        key.Exporter.ToString(),
        key.Protocol,
        key.Id,
        domain.LastReceived,
        [.. domain.Templates.All.Select(each => SavedTemplate.Of(each.Port, each.Template))],
        [.. domain.Sessions.AllRates.Select(each => new SavedRate(each.Scope, each.Id, each.Rate, each.Port))]);

    public bool IsValid() => Address.TryParse(Exporter, out _)
        && Templates.All(template => template?.IsValid() == true)
        && Rates.All(rate => rate?.Rate > 0);

    public int CountDefined() => Templates.DistinctBy(template => template.Id).Count()
        + Rates.DistinctBy(rate => (rate.Scope, rate.Id)).Count();

    /// <summary>Data sets that were waiting for these templates are decoded with the next message or tick.</summary>
    public void RestoreTo(ObservationDomain domain, SetDecoder sets)
    {
        domain.LastReceived = Math.Max(domain.LastReceived, LastHeard);
        foreach (var template in Templates)
        {
            domain.Templates.Define(template.Id, template.Port, template.IsOptions, template.Fields, sets.Quota);
        }

        foreach (var (scope, id, rate, port) in Rates)
        {
            domain.Sessions.Announce(port, scope, id, rate);
        }

        sets.OnTemplatesRestored(domain);
    }
}

internal sealed record SavedTemplate(ushort Id, ushort Port, bool IsOptions, FieldSpecifier[] Fields)
{
    public static SavedTemplate Of(ushort port, ExportTemplate template) =>
        new(template.Id, port, template.IsOptions, template.Layout.Fields.ToArray());

    public bool IsValid() =>
        Id >= ExportTemplate.FirstId
        && Fields.Length <= TemplateSetReader.MaxFields
        && Fields.Any(each => each.Length > 0);
}

/// <param name="Scope">Null for the rate of the whole domain.</param>
/// <param name="Port">The source port that announced it; zero, or absent, for the latest rate of any port.</param>
internal sealed record SavedRate(SamplingRateScope? Scope, ulong Id, uint Rate, ushort Port = 0);
