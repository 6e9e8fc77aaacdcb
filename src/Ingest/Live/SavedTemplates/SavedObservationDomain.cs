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
    /// <summary>The saved size of a domain or template without its content, counted in fields.</summary>
    private const int HeaderEntries = 4;

    /// <summary>When it last announced something new, in milliseconds since 1970.</summary>
    public long Changed { get; init; }

    public ObservationDomainKey Key => new(Address.Parse(Exporter), Protocol, Id);

    /// <param name="withPorts">False for only the latest templates and rates, without those of each port.</param>
    public static SavedObservationDomain Of(ObservationDomain domain, bool withPorts)
    {
        var templates = domain.Templates.All
            .Where(each => withPorts || each.Port == 0)
            .Select(each => SavedTemplate.Of(each.Port, each.Template, each.LastUsed));
        var rates = domain.Sessions.AllRates
            .Where(each => withPorts || each.Port == 0)
            .Select(each => new SavedRate(each.Scope, each.Id, each.Rate, each.Port));
        var (exporter, protocol, id) = domain.Key;
        return new(exporter.ToString(), protocol, id, domain.LastReceived, [.. templates], [.. rates]);
    }

    /// <summary>The size that the domain would have when saved, counted in fields and rates.</summary>
    public static int CountEntries(ObservationDomain domain, bool withPorts)
    {
        var fields = domain.Templates.All
            .Where(each => withPorts || each.Port == 0)
            .Sum(each => HeaderEntries + each.Template.Layout.Fields.Length);
        return HeaderEntries + fields + domain.Sessions.AllRates.Count(each => withPorts || each.Port == 0);
    }

    public int CountEntries() =>
        HeaderEntries + Templates.Sum(template => HeaderEntries + template.Fields.Length) + Rates.Count;

    public bool IsValid() => Address.TryParse(Exporter, out _)
        && Templates.All(template => template?.IsValid() == true)
        && Rates.All(rate => rate?.Rate > 0);

    public int CountDefined() => Templates.DistinctBy(template => template.Id).Count()
        + Rates.DistinctBy(rate => (rate.Scope, rate.Id)).Count();

    /// <param name="usedSince">Templates that were last used before this time have expired.</param>
    /// <returns>False if a quota kept something out.</returns>
    public bool RestoreTo(ObservationDomain domain, long usedSince)
    {
        var refusals = domain.Sender.Memory.Refusals;
        var isComplete = true;
        foreach (var template in Templates.Where(template => LastUseOf(template) >= usedSince))
        {
            var (id, port, isOptions, fields) = template;
            isComplete &= domain.Templates.Define(id, port, isOptions, fields, LastUseOf(template)) is not null;
        }

        foreach (var (scope, id, rate, port) in Rates)
        {
            domain.Sessions.Announce(port, scope, id, rate);
        }

        return isComplete && domain.Sender.Memory.Refusals == refusals;
    }

    /// <summary>A template that another node uses must not expire here.</summary>
    public void PostponeExpiryIn(ObservationDomain domain)
    {
        foreach (var template in Templates)
        {
            domain.Templates.Use(template.Id, template.Port, LastUseOf(template));
        }
    }

    private long LastUseOf(SavedTemplate template) => template.LastUsed ?? LastHeard;
}

internal sealed record SavedTemplate(ushort Id, ushort Port, bool IsOptions, FieldSpecifier[] Fields)
{
    /// <summary>In milliseconds since 1970. Absent in what release 0.1.0 saved.</summary>
    public long? LastUsed { get; init; }

    public static SavedTemplate Of(ushort port, ExportTemplate template, long lastUsed) =>
        new(template.Id, port, template.IsOptions, template.Layout.Fields.ToArray()) { LastUsed = lastUsed };

    public bool IsValid() =>
        Id >= ExportTemplate.FirstId
        && Fields.Length <= TemplateSetReader.MaxFields
        && Fields.Any(each => each.Length > 0);
}

/// <param name="Scope">Null for the rate of the whole domain.</param>
/// <param name="Port">The source port that announced it; zero, or absent, for the latest rate of any port.</param>
internal sealed record SavedRate(SamplingRateScope? Scope, ulong Id, uint Rate, ushort Port = 0);
