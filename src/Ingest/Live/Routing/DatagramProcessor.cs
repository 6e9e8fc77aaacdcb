using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>
/// Checks the sender of each datagram, decodes it and routes its flows to the sink. It has no socket, thread or clock:
/// the caller passes times, in milliseconds since 1970.
/// </summary>
internal sealed class DatagramProcessor
{
    /// <summary>Data that has waited longer for its template belongs to closed bins.</summary>
    private static readonly TimeSpan LiveTemplateWait = TimeSpan.FromMinutes(2);

    private const long ExpiryInterval = TimeSpan.MillisecondsPerMinute;

    private readonly Dictionary<string, (string Description, Address? Sender, long Time)> _latestProblems = [];
    private readonly ExporterTable _exporters = new();
    private readonly CollectorOptions _options;
    private readonly Partitioner _partitioner;
    private readonly CountOnceFilter _countOnce;
    private readonly LiveFlowDispatcher _router;
    private readonly FlowWriter _writer;
    private readonly ExportDecoder _decoder;
    private CollectorRules _rules = new();
    private Address? _sender;
    private long _now;
    private long _lastExpiry;

    public DatagramProcessor(CollectorOptions options, ILiveSink sink)
    {
        _options = options;
        _partitioner = new Partitioner(options);
        Batcher = new PartitionBatcher(sink, _partitioner, options);
        var problems = new InputProblemLog { Listener = (kind, text) => _latestProblems[kind] = (text, _sender, _now) };
        problems.BeginDatagrams();
        var warnings = new ExporterWarnings(problems)
        {
            Listener = (kind, exporter, text) => _exporters.GetOrTransient(exporter).RecordProblem(kind, text),
        };
        _countOnce = new CountOnceFilter(warnings) { DropsCopies = options.Reading.DropsCopies };
        _router = new LiveFlowDispatcher(_exporters, _countOnce, _partitioner, Batcher, options.Clock);
        _writer = new FlowWriter(_router, warnings, problems);
        var isLive = options.Clock == ClockSource.Wall;
        var reading = isLive ? options.Reading with { TemplateWait = LiveTemplateWait } : options.Reading;
        _decoder = new ExportDecoder(_writer, reading);
        Announcements = new TemplateStateMerger(Sets);
        History = new ExporterHistory(_exporters);
        ApplyRules(options.Rules);
    }

    public PartitionBatcher Batcher { get; }

    public TemplateStateMerger Announcements { get; }

    public ExporterHistory History { get; }

    public SetDecoder Sets => _decoder.Sets;

    public long Datagrams => _writer.Problems.Position;

    public void ApplyRules(CollectorRules rules)
    {
        _rules = rules;
        _exporters.AllowOnly(rules.Exporters);
        _partitioner.ApplyRules(rules);
        _options.Reading.Endpoints?.SetNetworks(rules.Networks);
        _countOnce.OwnNetworks = rules.Networks.Count > 0 ? new NetworkSet(rules.Networks) : null;
        _countOnce.SetBorders(rules.BorderInterfaces);
    }

    public void Process(ReadOnlySpan<byte> datagram, ExportSender sender, long arrival)
    {
        (_sender, _now) = (sender.Address, arrival);
        _writer.Warnings.Now = arrival;
        _writer.Problems.Position++;
        var trust = _exporters.TrustOf(sender.Address);
        if (_exporters.IsRejected(trust))
        {
            _writer.Problems.Skip(SkipReason.UnlistedSender, "the sender is not an allowed exporter");
            return;
        }

        // Without a header there are no flows, and the decoder only reports the problem.
        if (ExportHeader.Of(datagram, sender.Address) is { } header)
        {
            if (_exporters.GetOrAdd(header.Exporter, sender.Address, arrival) is not { } exporter)
            {
                _writer.Problems.Skip(
                    SkipReason.TooManyExporters, ExporterLossTracker.DescribeTooManyAgents(sender.Address));
                return;
            }

            exporter.RecordDatagram(header, sender.Address, arrival);
            _router.BeginDatagram(exporter, trust, arrival);
        }

        _decoder.Decode(datagram, sender, arrival);
        _writer.Flush();
    }

    /// <summary>Call this about once a second.</summary>
    public void Tick(long now)
    {
        (_sender, _now) = (null, now);
        _router.BeginTick(now);
        Sets.Tick(now);
        ExpireTemplates(now);
        _writer.Flush();
        _exporters.Tick(now);
    }

    /// <summary>Sends or skips all that is still held.</summary>
    public void Close(long now)
    {
        Tick(now);
        _writer.Exporters.Close();
        _writer.Flush();
        Batcher.SendAll();
    }

    public CollectorReport Report() => new(
        Datagrams,
        _router.Records,
        Enum.GetValues<DropReason>().ToDictionary(reason => reason, _router.DroppedFor),
        _writer.Problems.SkippedByReason(),
        [.. _latestProblems.Keys.Order(StringComparer.Ordinal).Select(LatestProblemOf)],
        new ExporterStatusBuilder(_exporters, History, _writer, _rules, _options.Clock).Build(Sets, _now),
        _partitioner.HasOverflowed);

    private void ExpireTemplates(long now)
    {
        if (Math.Abs(now - _lastExpiry) >= ExpiryInterval)
        {
            _lastExpiry = now;
            Sets.Domains.RemoveUnusedSince(now - TemplateStateMerger.MaxAge);
            Sets.EnforceLimits();
        }
    }

    private Complaint LatestProblemOf(string kind)
    {
        var (description, sender, time) = _latestProblems[kind];
        return new Complaint(kind, description, sender, DateTimeOffset.FromUnixTimeMilliseconds(time));
    }
}
