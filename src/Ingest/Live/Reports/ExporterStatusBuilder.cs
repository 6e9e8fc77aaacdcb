using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>
/// Builds the status of each exporter from its counters, its sequence numbers and its missing templates.
/// </summary>
internal sealed class ExporterStatusBuilder(
    ExporterTable exporters, ExporterHistory history, FlowWriter output, CollectorRules rules, ClockSource clock)
{
    private const int MaxTemplatesNamed = 16;

    public List<ExporterStatus> Build(SetDecoder sets, long now)
    {
        var losses = output.Exporters.Reports().ToDictionary(report => report.Address);
        var missing = sets.MissingTemplates.ToLookup(each => each.Exporter, each => each.TemplateId);
        var statuses = exporters.All
            .Where(state => !history.HasMoved(state, now))
            .ToDictionary(state => state.Address, StatusOf);
        foreach (var silent in history.Silent)
        {
            statuses.TryAdd(Address.Parse(silent.Address), RememberedStatusOf(silent));
        }

        return [.. statuses.OrderBy(each => each.Key).Select(each => each.Value)];

        ExporterStatus StatusOf(ExporterState state) => new()
        {
            Address = state.Address.ToString(),
            Protocol = NameOf(state.Protocol),
            Vouched = exporters.TrustOf(state.Sender) == default,
            LastHeard = TimeOf(state.LastReceived),
            WithoutRecordsSince = TimeOf(LastRecordOf(state) ?? state.FirstReceived),
            Sender = state.Sender,
            Datagrams = state.Datagrams,
            Records = state.Records,
            RecordsPerSecond = Math.Round(state.RecordsPerSecond, 1),
            Sampling = state.Sampling > 0 ? state.Sampling : null,
            LostDatagrams = losses.GetValueOrDefault(state.Address)?.LostDatagrams ?? 0,
            LostRecords = losses.GetValueOrDefault(state.Address)?.LostRecords ?? 0,
            SkewSeconds = state.Clock.Skew / 1000.0,
            ShiftSeconds = clock == ClockSource.Wall ? -state.Clock.Correction / 1000.0 : 0,
            MissingTemplates = [.. missing[state.Address].Distinct().Order().Take(MaxTemplatesNamed)],
            LongestRecordSeconds = state.LongestRecord / 1000.0,
            MisdatedRecords = state.Misdated,
            RecordsNotAtBorder = state.NotAtBorder,
            DuplicateRecords = state.Duplicates,
            Name = rules.Routers.GetValueOrDefault(state.Address)?.Name,
            Interfaces = output.InterfaceNames.Of(state.Address, rules.Routers.GetValueOrDefault(state.Address)),
            Problems = [.. state.Problems],
        };
    }

    private static DateTime TimeOf(long milliseconds) =>
        DateTimeOffset.FromUnixTimeMilliseconds(milliseconds).UtcDateTime;

    private static string NameOf(ExportProtocol protocol) => protocol switch
    {
        ExportProtocol.NetFlowV5 => "netflow-v5",
        ExportProtocol.NetFlowV9 => "netflow-v9",
        ExportProtocol.Ipfix => "ipfix",
        _ => "sflow",
    };

    private long? LastRecordOf(ExporterState state)
    {
        var anywhere = history.LastRecordOf(state.Address);
        return anywhere > state.LastRecord ? anywhere : state.LastRecord ?? anywhere;
    }

    private ExporterStatus RememberedStatusOf(SavedExporter saved)
    {
        var (address, sender) = (Address.Parse(saved.Address), Address.Parse(saved.Sender));
        var router = rules.Routers.GetValueOrDefault(address);
        return new ExporterStatus
        {
            Address = saved.Address,
            Protocol = NameOf(saved.Protocol),
            Vouched = exporters.TrustOf(sender) == default,
            LastHeard = TimeOf(saved.LastRecord),
            Sender = sender,
            Name = router?.Name,
            Interfaces = output.InterfaceNames.Of(address, router),
        };
    }
}
