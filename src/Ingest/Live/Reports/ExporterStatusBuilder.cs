namespace Anomaly.Ingest.Live;

/// <summary>
/// Builds the status of each exporter from its counters, its sequence numbers and its missing templates.
/// </summary>
internal static class ExporterStatusBuilder
{
    private const int MaxTemplatesNamed = 16;

    public static List<ExporterStatus> Of(
        ExporterTable exporters, FlowWriter output, SetDecoder sets, CollectorRules rules, ClockSource clock)
    {
        var losses = output.Exporters.Reports().ToDictionary(report => report.Address);
        var missing = sets.MissingTemplates.ToLookup(each => each.Exporter, each => each.TemplateId);
        return [.. exporters.All.OrderBy(state => state.Address).Select(StatusOf)];

        ExporterStatus StatusOf(ExporterState state) => new()
        {
            Address = state.Address.ToString(),
            Protocol = NameOf(state.Protocol),
            Vouched = exporters.TrustOf(state.Sender) == default,
            LastHeard = DateTimeOffset.FromUnixTimeMilliseconds(state.LastReceived).UtcDateTime,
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

    private static string NameOf(ExportProtocol protocol) => protocol switch
    {
        ExportProtocol.NetFlowV5 => "netflow-v5",
        ExportProtocol.NetFlowV9 => "netflow-v9",
        ExportProtocol.Ipfix => "ipfix",
        _ => "sflow",
    };
}
