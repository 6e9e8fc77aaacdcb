using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Counts the datagrams received and lost per exporter, over all files and decoders of a pass.</summary>
internal sealed class ExporterLossTracker(InputProblemLog problems)
{
    public const int MaxExporters = 4096;
    public const int MaxStreams = 16_384;

    private readonly Dictionary<Address, ExporterReport> _endedStreamTotals = [];
    private readonly Dictionary<ExportStreamKey, SequenceTracker> _streams = [];
    private readonly RecentDatagrams _recent = new();

    /// <summary>
    /// Raised at the end of the input: pending fragments and data sets must now be written or skipped.
    /// </summary>
    public event Action? Closing;

    /// <summary>Returns null, and counts the datagram as skipped, if it is a duplicate or cannot be tracked.</summary>
    /// <param name="arrival">Milliseconds since 1970.</param>
    public SequenceTracker? Admit(in ExportStreamKey key, ReadOnlySpan<byte> datagram, long arrival)
    {
        var stream = GetOrAddStream(key);
        if (stream is null || _recent.TryAdd(key, datagram, arrival))
        {
            return stream;
        }

        stream.CountDuplicate();
        problems.SkipSilently(SkipReason.DuplicateDatagram);
        return null;
    }

    /// <summary>Returns null, and counts the datagram as skipped, when there are too many exporters.</summary>
    public SequenceTracker? GetOrAddStream(in ExportStreamKey key)
    {
        if (_streams.TryGetValue(key, out var stream))
        {
            return stream;
        }

        if (_endedStreamTotals.Count == MaxExporters && !_endedStreamTotals.ContainsKey(key.Exporter))
        {
            problems.Skip(SkipReason.TooManyExporters, $"over {MaxExporters} exporters");
            return null;
        }

        // Streams of unused source ports accumulate. An active stream is added again by its next datagram.
        if (_streams.Count == MaxStreams)
        {
            EndStreams();
        }

        _endedStreamTotals.TryAdd(key.Exporter, new ExporterReport(key.Exporter, 0, 0, 0, 0));
        return _streams[key] = new SequenceTracker(key.Protocol);
    }

    /// <summary>Keeps the counts, but restarts the tracking of sequence numbers.</summary>
    public void EndStreams()
    {
        AddStreamsTo(_endedStreamTotals);
        _streams.Clear();
        _recent.Clear();
    }

    /// <summary>The counts so far, by address. A late datagram can still lower a loss.</summary>
    public List<ExporterReport> Reports()
    {
        var reports = new Dictionary<Address, ExporterReport>(_endedStreamTotals);
        AddStreamsTo(reports);
        return [.. reports.Values.OrderBy(report => report.Address)];
    }

    /// <summary>Ends the input, and warns of each exporter that lost something.</summary>
    public List<ExporterReport> Close()
    {
        Closing?.Invoke();
        var reports = Reports();
        foreach (var report in reports.Where(report => report.SequenceGaps > 0))
        {
            problems.Warn(FileProblem.LostExports, DescribeLoss(report));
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

    private void AddStreamsTo(Dictionary<Address, ExporterReport> reports)
    {
        foreach (var (key, stream) in _streams)
        {
            reports[key.Exporter] = stream.AddTo(reports[key.Exporter]);
        }
    }
}
