using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The output of every format: skips implausible records, and batches the rest for the sink.</summary>
internal sealed class FlowWriter(IFlowSink? sink, InputProblemLog problems, AsTable? systems = null)
{
    /// <summary>The last millisecond of the year 9999.</summary>
    private const long MaxTime = 253_402_300_799_999;

    private const long MaxDuration = 31 * TimeSpan.MillisecondsPerDay;

    private readonly IFlowDispatcher? _router;
    private readonly ObservedAt[] _observedAt = new ObservedAt[FlowBatch.Capacity];
    private FlowBatch _batch = FlowBatch.Rent();

    /// <summary>Leaves the batching to a router, which gets the flows at each <see cref="Flush"/>.</summary>
    public FlowWriter(IFlowDispatcher router, ExporterWarnings warnings, InputProblemLog problems)
        : this(sink: null, problems) => (_router, Warnings) = (router, warnings);

    /// <summary>Where the next flow was observed. It applies to that flow only.</summary>
    public ObservedAt NextObservedAt { get; set; }

    public ExporterWarnings Warnings { get; } = new(problems);

    /// <summary>For files. A dispatcher has its own, so that it can count what is left out.</summary>
    public CountOnceFilter CountOnce => field ??= new(Warnings);

    /// <summary>For files. False if the user has set the sampling rate of all records.</summary>
    public bool ChecksRates { get; set; }

    public InterfaceNames InterfaceNames { get; } = new();

    public InputProblemLog Problems => problems;

    public ExporterLossTracker Exporters { get; } = new(problems);

    /// <summary>The totals of the batches handed to the sink so far.</summary>
    public FlowTotals Totals { get; } = new();

    /// <summary>
    /// The decoder sets every field of this flow and then calls <see cref="WriteNext"/>. That avoids a copy.
    /// </summary>
    public ref Flow Next => ref _batch.Next;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteNext()
    {
        ref var flow = ref _batch.Next;
        var observedAt = NextObservedAt;
        NextObservedAt = ObservedAt.Unknown;
        if (!IsPlausible(flow) && !TrySwapTimes(ref flow))
        {
            SkipImplausible(flow.Start, flow.End);
        }
        else if (_router is not null || Counts(ref flow, observedAt))
        {
            AppendNext(observedAt);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(in Flow flow)
    {
        Next = flow;
        WriteNext();
    }

    /// <summary>Writes both halves of a bidirectional record, or neither.</summary>
    public void Write(Flow forward, Flow reply)
    {
        if ((IsPlausible(forward) || TrySwapTimes(ref forward)) && (IsPlausible(reply) || TrySwapTimes(ref reply)))
        {
            Write(forward);
            Write(reply);
        }
        else
        {
            SkipImplausible(forward.Start, forward.End);
        }
    }

    public void Flush()
    {
        var batch = _batch;
        if (_router is not null)
        {
            _router.Route(batch.Flows, _observedAt.AsSpan(0, batch.Count));
            batch.Clear();
        }
        else if (batch.Count > 0)
        {
            _batch = FlowBatch.Rent();
            systems?.FillAsNumbers(batch);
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
    private void AppendNext(ObservedAt observedAt)
    {
        _observedAt[_batch.Count] = observedAt;
        _batch.AddNext();
        if (_batch.IsFull)
        {
            Flush();
        }
    }

    private bool Counts(ref Flow flow, ObservedAt observedAt)
    {
        if (flow.Sampling > AppliedRate.MaxPlausible && ChecksRates && !flow.Has(FlowTraits.UncertainRate))
        {
            CorrectRate(ref flow);
        }

        flow.MayBeCountedTwice = CountOnce.DropsCopies && CountOnce.MayCountTwice(flow.Exporter, flow.End);
        if (CountOnce.HasBorders && (flow.InputInterface | flow.OutputInterface) == 0)
        {
            WarnOnce(FileProblem.NoInterfaces, flow, "has records without interfaces; they count at any border");
            return true;
        }

        var decision = CountOnce.Decide(flow, observedAt, flow.End);
        if (decision != CountDecision.Counted && !flow.Has(FlowTraits.Reply))
        {
            problems.SkipSilently(decision == CountDecision.Duplicate ? SkipReason.Duplicate : SkipReason.NotAtBorder);
        }

        return decision == CountDecision.Counted;
    }

    /// <summary>Other collectors pass a router's faulty rate on into their files.</summary>
    private void CorrectRate(ref Flow flow)
    {
        var stated = flow.Sampling;
        AppliedRate.InEitherByteOrder(stated).ApplyTo(ref flow, Warnings);
        (flow.Packets, flow.Bytes) = (flow.Packets / stated * flow.Sampling, flow.Bytes / stated * flow.Sampling);
    }

    /// <summary>Some routers swap the start and the end of their longer flows, which hold most of the bytes.</summary>
    private bool TrySwapTimes(ref Flow flow)
    {
        var swapped = flow with { Start = flow.End, End = flow.Start };
        if (!IsPlausible(swapped))
        {
            return false;
        }

        flow = swapped;
        WarnOnce(FileProblem.SwappedTimes, flow, "has records that end before they start; their times were swapped");
        return true;
    }

    private void WarnOnce(FileProblem kind, in Flow flow, string predicate)
    {
        if (Warnings.IsDue(kind, flow.Exporter))
        {
            Warnings.Warn(kind, flow.Exporter, predicate);
        }
    }

    private void SkipImplausible(long start, long end)
    {
        if ((ulong)start > MaxTime || (ulong)end > MaxTime)
        {
            problems.Skip(SkipReason.ImplausibleTime, "a record is dated before 1970 or after 9999");
        }
        else if (start - end > MaxDuration)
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
