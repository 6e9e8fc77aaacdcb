using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>Accounts for each decoded flow, corrects its times, and puts it in its partition's batch.</summary>
internal sealed class LiveRouter(ExporterTable exporters, Partitioner partitioner, Outbox outbox, ClockSource clock)
    : IFlowRouter
{
    /// <summary>Up to here, an end in the future is what remains of the skew, and the flow is moved back.</summary>
    private const long MaxLead = 2 * ExporterClock.MaxDeparture;

    /// <summary>Longer ago than the widest bin stays open.</summary>
    private const long MaxAge = 2 * TimeSpan.MillisecondsPerHour;

    private readonly long[] _dropped = new long[Enum.GetValues<DropReason>().Length];
    private ExporterState _exporter = new(default);
    private FlowTraits _trust;
    private long _arrival;

    public long Records { get; private set; }

    public long DroppedFor(DropReason reason) => reason switch
    {
        DropReason.QueueFull => outbox.Refused,
        DropReason.Uncollected => outbox.Uncollected,
        _ => _dropped[(int)reason],
    };

    public void BeginDatagram(ExporterState exporter, FlowTraits trust, long arrival) =>
        (_exporter, _trust, _arrival) = (exporter, trust, arrival);

    /// <summary>For flows that have waited for their template, and come out between datagrams.</summary>
    public void BeginPause(long now) => (_trust, _arrival) = (exporters.TrustIn(_exporter.Address), now);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Route(ReadOnlySpan<Flow> flows, ReadOnlySpan<Crossing> crossings)
    {
        for (var index = 0; index < flows.Length; index++)
        {
            Route(flows[index], crossings[index]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Route(in Flow flow, in Crossing crossing)
    {
        var (exporter, trust) = flow.Exporter == _exporter.Address
            ? (_exporter, _trust)
            : (exporters.Recall(flow.Exporter), exporters.TrustIn(flow.Exporter));
        var records = flow.Has(FlowTraits.Reply) ? 0 : 1;
        Records += records;
        exporter.Count(flow, records);

        if ((exporter.Border is { } border ? border.PlaceOf(crossing, _arrival) : crossing.Input) is not { } place)
        {
            Drop(DropReason.NotAtBorder, exporter, records);
            return;
        }

        var shift = 0L;
        if (clock == ClockSource.Wall)
        {
            var lead = flow.End - exporter.Clock.Correction - _arrival;
            if (lead is > MaxLead or < -MaxAge)
            {
                Drop(lead > 0 ? DropReason.DatedInFuture : DropReason.DatedLongAgo, exporter, records);
                return;
            }

            shift = exporter.Clock.Correction + Math.Max(0, lead);
        }

        var partition = partitioner.IndexOf(flow, place);
        var batch = outbox.BatchOf(partition);
        ref var routed = ref batch.Next;
        routed = flow;
        routed.Start = flow.Start - shift;
        routed.End = flow.End - shift;
        routed.Traits = flow.Traits | trust;
        batch.AddNext();
        if (batch.IsFull)
        {
            outbox.Close(partition);
        }
    }

    private void Drop(DropReason reason, ExporterState exporter, int records)
    {
        _dropped[(int)reason] += records;
        exporter.NotAtBorder += reason == DropReason.NotAtBorder ? records : 0;
        exporter.Misdated += reason == DropReason.NotAtBorder ? 0 : records;
    }
}
