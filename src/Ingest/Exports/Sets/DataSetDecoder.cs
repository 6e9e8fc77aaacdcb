namespace Anomaly.Ingest;

/// <summary>Decodes a data set whose template is known: flows go to the output, options to their domain.</summary>
internal sealed class DataSetDecoder(FlowWriter output, ReadOptions options, ReportedFlowStore reported)
{
    private readonly byte[] _scratch = new byte[DataRecord.PrefixLength + ushort.MaxValue];

    /// <summary>The number of records; null when the set was malformed.</summary>
    public int? Decode(
        ExportTemplate template,
        ReadOnlySpan<byte> prefixedBody,
        ExportClock clock,
        ObservationDomain domain,
        ushort port)
    {
        var records = new RecordCursor(template.Layout, prefixedBody, _scratch);
        var fixedRate = options.SamplingOf(domain.Exporter);
        if (template.Options is { } optionsRecords)
        {
            optionsRecords.Apply(ref records, domain, port, output);
        }
        else
        {
            var context = new RecordContext(
                domain.StreamOf(port),
                clock.Uptime is null && domain.Sessions.BootTimeOf(port) is { } boot ? clock.StartedAt(boot) : clock,
                domain.Sessions.RatesForFlows(port, domain.Templates.IsDefinedBy(template.Id, port)),
                fixedRate is null ? null : new AppliedRate(fixedRate.Value),
                reported.Of(domain.Exporter, domain.LastReceived),
                reported.HabitsOf(domain.StreamOf(port), domain.LastReceived),
                options.Endpoints);
            template.Flows?.Decode(ref records, context, output);
            template.Frames?.Decode(ref records, context, output);
        }

        if (fixedRate is null)
        {
            WarnIfRateIsLate(template, records.Count, domain);
        }

        if (records.IsMalformed)
        {
            output.Problems.Skip(SkipReason.MalformedSet, $"a record of template {template.Id} overruns its set");
            return null;
        }

        return records.Count;
    }

    // Flows already written cannot be rescaled, and the sudden step in traffic would look like an anomaly.
    private void WarnIfRateIsLate(ExportTemplate template, int records, ObservationDomain domain)
    {
        if (domain.Sessions.Latest.First is not { } rate)
        {
            domain.RecordsBeforeRate += template.NeedsAnnouncedRate ? records : 0;
        }
        else if (rate > 1 && domain.RecordsBeforeRate > 0)
        {
            var exporter = ExportSender.NameOf(domain.Exporter);
            output.Problems.Warn(
                FileProblem.LateSamplingRate,
                $"{output.Problems.Location}: {exporter} announces sampling 1 in {rate} only now, "
                + $"and earlier records ({domain.RecordsBeforeRate}) were not scaled; set the rate with --sampling");
            domain.RecordsBeforeRate = 0;
        }
    }
}
