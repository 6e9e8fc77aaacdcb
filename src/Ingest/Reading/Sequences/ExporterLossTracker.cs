using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Counts the datagrams received and lost per exporter, over all files and decoders of a pass.</summary>
internal sealed class ExporterLossTracker
{
    public const int MaxExporters = SenderQuota.MaxExporters;

    private readonly SenderQuotaTable<Address, ExporterTotals> _exporters;
    private readonly SenderQuotaTable<ExportStreamKey, TrackedStream> _streams;
    private readonly RecentDatagrams _recent = new();
    private readonly InputProblemLog _problems;

    public ExporterLossTracker(InputProblemLog problems)
    {
        _problems = problems;
        _exporters = new(SenderQuota.Exporters);
        _streams = new(SenderQuota.Streams, (_, stream) => stream.End());
    }

    /// <summary>
    /// Raised at the end of the input: pending fragments and data sets must now be written or skipped.
    /// </summary>
    public event Action? Closing;

    public static string DescribeTooManyAgents(Address sender) =>
        $"{ExportSender.NameOf(sender)} has over {SenderQuota.Exporters.PerSender} sFlow agent addresses";

    /// <summary>Returns null, and counts the datagram as skipped, if it is a duplicate or cannot be tracked.</summary>
    /// <param name="sender">The datagram's source address, whose quotas apply.</param>
    /// <param name="arrival">Milliseconds since 1970.</param>
    public SequenceTracker? Admit(Address sender, in ExportStreamKey key, ReadOnlySpan<byte> datagram, long arrival)
    {
        var stream = GetOrAddStream(sender, key, arrival);
        if (stream is null || _recent.TryAdd(key, datagram, arrival))
        {
            return stream;
        }

        stream.CountDuplicate();
        _problems.SkipSilently(SkipReason.DuplicateDatagram);
        return null;
    }

    /// <summary>Keeps the counts, but restarts the tracking of sequence numbers.</summary>
    public void EndStreams()
    {
        foreach (var stream in _streams.Values)
        {
            stream.End();
        }

        _streams.Clear();
        _recent.Clear();
    }

    /// <summary>The counts so far, by address. A late datagram can still lower a loss.</summary>
    public List<ExporterReport> Reports()
    {
        var reports = _exporters.Values.ToDictionary(totals => totals, totals => totals.OfEndedStreams);
        foreach (var (totals, sequence) in _streams.Values)
        {
            if (reports.TryGetValue(totals, out var report))
            {
                reports[totals] = sequence.AddTo(report);
            }
        }

        return [.. reports.Values.OrderBy(report => report.Address)];
    }

    /// <summary>Ends the input, and warns of each exporter that lost something.</summary>
    public List<ExporterReport> Close()
    {
        Closing?.Invoke();
        var reports = Reports();
        foreach (var report in reports.Where(report => report.SequenceGaps > 0))
        {
            _problems.Warn(FileProblem.LostExports, DescribeLoss(report));
        }

        return reports;
    }

    private static string DescribeLoss(ExporterReport report)
    {
        var missing = (report.LostDatagrams, report.LostRecords) switch
        {
            (var datagrams, 0) => FormatCount(datagrams, "datagram"),
            (0, var records) => FormatCount(records, "record"),
            var (datagrams, records) => $"{FormatCount(datagrams, "datagram")} and {FormatCount(records, "record")}",
        };
        var gaps = FormatCount(report.SequenceGaps, "gap");
        return $"the sequence numbers of {ExportSender.NameOf(report.Address)} show {missing} missing, in {gaps}";
    }

    private static string FormatCount(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private SequenceTracker? GetOrAddStream(Address sender, in ExportStreamKey key, long now)
    {
        if (!_exporters.TryUse(key.Exporter, now, out var totals))
        {
            if (!_exporters.TryMakeRoom(sender, now))
            {
                _problems.Skip(SkipReason.TooManyExporters, DescribeTooManyAgents(sender));
                return null;
            }

            totals = _exporters.Add(sender, key.Exporter, new ExporterTotals(key.Exporter), now);
        }

        // A stream can outlive its exporter's entry, and then starts anew with the new entry.
        if (_streams.TryUse(key, now, out var stream) && stream.Totals == totals)
        {
            return stream.Sequence;
        }

        _streams.Remove(key);
        _streams.TryMakeRoom(sender, now);
        return _streams.Add(sender, key, new TrackedStream(totals, new SequenceTracker(key.Protocol)), now).Sequence;
    }

    private sealed class ExporterTotals(Address exporter)
    {
        public ExporterReport OfEndedStreams { get; set; } = new(exporter, 0, 0, 0, 0);
    }

    private sealed record TrackedStream(ExporterTotals Totals, SequenceTracker Sequence)
    {
        public void End() => Totals.OfEndedStreams = Sequence.AddTo(Totals.OfEndedStreams);
    }
}
