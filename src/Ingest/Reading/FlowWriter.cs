using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Where every format puts its records: refuses implausible ones, and batches the rest for the sink.</summary>
internal sealed class FlowWriter(IFlowSink? sink, ProblemLog problems, AsTable? systems = null)
{
    /// <summary>The last millisecond of the year 9999.</summary>
    private const long MaxTime = 253_402_300_799_999;

    private const long MaxDuration = 31 * TimeSpan.MillisecondsPerDay;

    private readonly IFlowRouter? _router;
    private readonly Crossing[] _crossings = new Crossing[FlowBatch.Capacity];
    private FlowBatch _batch = FlowBatch.Rent();

    /// <summary>Leaves the batching to a router, which gets the flows at each <see cref="Flush"/>.</summary>
    public FlowWriter(IFlowRouter router, ProblemLog problems)
        : this(sink: null, problems) => _router = router;

    /// <summary>Whether <see cref="Crossing"/> is to be set before each flow.</summary>
    public bool WantsCrossings { get; set; }

    public Crossing Crossing { get; set; }

    public ProblemLog Problems => problems;

    public ExporterLedger Exporters { get; } = new(problems);

    /// <summary>Of the batches handed to the sink so far.</summary>
    public FlowTotals Totals { get; } = new();

    /// <summary>For a decoder to fill whole, before <see cref="WriteNext"/>. That spares each flow a copy.</summary>
    public ref Flow Next => ref _batch.Next;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteNext()
    {
        ref readonly var flow = ref _batch.Next;
        if (IsPlausible(flow))
        {
            AppendNext();
        }
        else
        {
            Refuse(flow.Start, flow.End);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(in Flow flow)
    {
        Next = flow;
        WriteNext();
    }

    /// <summary>Writes both halves of a bidirectional record, or neither.</summary>
    public void Write(in Flow forward, in Flow reply)
    {
        if (IsPlausible(forward) && IsPlausible(reply))
        {
            Write(forward);
            Crossing = Crossing.Reversed();
            Write(reply);
        }
        else
        {
            Refuse(forward.Start, forward.End);
        }
    }

    public void Flush()
    {
        var batch = _batch;
        if (_router is not null)
        {
            _router.Route(batch.Flows, _crossings.AsSpan(0, batch.Count));
            batch.Clear();
        }
        else if (batch.Count > 0)
        {
            _batch = FlowBatch.Rent();
            systems?.Complete(batch);
            Totals.Add(batch);
            sink?.Accept(batch);
        }
    }

    // As unsigned numbers, negative values fail the same comparisons as excessive ones.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlausible(in Flow flow) =>
        (ulong)flow.Start <= MaxTime
        && (ulong)flow.End <= MaxTime
        && (ulong)(flow.End - flow.Start) <= MaxDuration
        && (ulong)flow.Packets <= Flow.MaxCount
        && (ulong)flow.Bytes <= Flow.MaxCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AppendNext()
    {
        _crossings[_batch.Count] = Crossing;
        _batch.AddNext();
        if (_batch.IsFull)
        {
            Flush();
        }
    }

    private void Refuse(long start, long end)
    {
        if ((ulong)start > MaxTime || (ulong)end > MaxTime)
        {
            problems.Skip(SkipReason.ImplausibleTime, "a record is dated before 1970 or after 9999");
        }
        else if (end < start)
        {
            problems.Skip(SkipReason.ImplausibleDuration, "a record ends before it starts");
        }
        else if (end - start > MaxDuration)
        {
            problems.Skip(SkipReason.ImplausibleDuration, "a record lasts longer than 31 days");
        }
        else
        {
            problems.Skip(SkipReason.ImplausibleCount, "a record has more than 2^48 packets or bytes");
        }
    }
}
