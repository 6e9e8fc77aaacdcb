using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>
/// All that happens between a datagram and the sink. It has no socket, thread or clock: times are given, in
/// milliseconds since 1970.
/// </summary>
internal sealed class Intake
{
    /// <summary>Data that has waited longer for its template belongs to closed bins.</summary>
    private static readonly TimeSpan LiveTemplateWait = TimeSpan.FromMinutes(2);

    private readonly Dictionary<string, (string Description, Address? Sender, long Time)> _complaints = [];
    private readonly ExporterTable _exporters = new();
    private readonly CollectorOptions _options;
    private readonly Partitioner _partitioner;
    private readonly LiveRouter _router;
    private readonly FlowWriter _writer;
    private readonly ExportDecoder _decoder;
    private Address? _sender;
    private long _now;

    public Intake(CollectorOptions options, ILiveSink sink)
    {
        _options = options;
        _partitioner = new Partitioner(options);
        Outbox = new Outbox(sink, _partitioner, options);
        _router = new LiveRouter(_exporters, _partitioner, Outbox, options.Clock);
        var problems = new ProblemLog { Listener = (kind, text) => _complaints[kind] = (text, _sender, _now) };
        problems.BeginDatagrams();
        _writer = new FlowWriter(_router, problems);
        var isLive = options.Clock == ClockSource.Wall;
        var reading = isLive ? options.Reading with { TemplateWait = LiveTemplateWait } : options.Reading;
        _decoder = new ExportDecoder(_writer, reading);
        Announced = new AnnouncementBook(Sets);
        Follow(options.Rules);
    }

    public Outbox Outbox { get; }

    public AnnouncementBook Announced { get; }

    public SetDecoder Sets => _decoder.Sets;

    public long Datagrams => _writer.Problems.Position;

    public void Follow(CollectorRules rules)
    {
        _exporters.Follow(rules);
        _partitioner.Regroup(rules.Groups);
        _writer.WantsCrossings = rules.BorderInterfaces.Count > 0 || _options.PartitionBy == PartitionBy.Interface;
    }

    public void Take(ReadOnlySpan<byte> datagram, Sender sender, long arrival)
    {
        (_sender, _now) = (sender.Address, arrival);
        _writer.Problems.Position++;
        var trust = _exporters.TrustIn(sender.Address);
        if (_exporters.Refuses(trust))
        {
            _writer.Problems.Skip(SkipReason.UnlistedSender, "the sender is not an allowed exporter");
            return;
        }

        // Without a header there are no flows, and the decoder only says what is wrong.
        if (ExportHeader.Of(datagram, sender.Address) is { } header)
        {
            if (_exporters.Admit(header.Exporter) is not { } exporter)
            {
                _writer.Problems.Skip(SkipReason.TooManyExporters, $"over {ExporterLedger.MaxExporters} exporters");
                return;
            }

            exporter.Hear(header, sender.Address, arrival);
            _router.BeginDatagram(exporter, trust, arrival);
        }

        _decoder.Decode(datagram, sender, arrival);
        _writer.Flush();
    }

    /// <summary>To be called about once a second.</summary>
    public void PassTime(long now)
    {
        (_sender, _now) = (null, now);
        _router.BeginPause(now);
        Sets.PassTime(now);
        _writer.Flush();
        _exporters.PassTime(now);
    }

    /// <summary>Sends or skips all that is still held.</summary>
    public void Close(long now)
    {
        PassTime(now);
        _writer.Exporters.Close();
        _writer.Flush();
        Outbox.SendAll();
    }

    public CollectorReport Report() => new(
        Datagrams,
        _router.Records,
        Enum.GetValues<DropReason>().ToDictionary(reason => reason, _router.DroppedFor),
        _writer.Problems.SkippedByReason(),
        [.. _complaints.Keys.Order(StringComparer.Ordinal).Select(ComplaintOf)],
        ExporterStatuses.Of(_exporters, _writer.Exporters, Sets, _options.Clock),
        _partitioner.HasOverflowed);

    private Complaint ComplaintOf(string kind)
    {
        var (description, sender, time) = _complaints[kind];
        return new Complaint(kind, description, sender, DateTimeOffset.FromUnixTimeMilliseconds(time));
    }
}
