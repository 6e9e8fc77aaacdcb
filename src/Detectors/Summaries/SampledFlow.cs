using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>A flow in a bin's sample, with the traffic in that bin that it stands for.</summary>
public readonly partial struct SampledFlow
{
    // Fields, because detectors read them in tight loops and a property would copy the whole flow.
#pragma warning disable CA1051
    public readonly Flow Flow;
    public readonly Tally Tally;

    public readonly ProbeSign ProbeSign;

    /// <summary>Whether the record began in this bin; a long record is counted in that bin only.</summary>
    public readonly bool Opens;
#pragma warning restore CA1051

    internal readonly TrafficClass Class;

    public SampledFlow(in Flow flow, Tally tally, bool opens)
    {
        Flow = flow;
        Tally = tally;
        Opens = opens;
        Class = TrafficClasses.Of(flow);
        ProbeSign = ProbeClassifier.SignOf(flow, Class);
    }

    public bool IsProbe => ProbeSign == ProbeSign.Clear;

    /// <summary>The protocols without ports count as one, because a protocol scan goes through them.</summary>
    public byte ProbedProtocol => IsPortless ? ProbeClassifier.PortlessProtocols : Flow.Protocol;

    /// <summary>For a protocol without ports, its number.</summary>
    public ushort ProbedPort => IsPortless ? Flow.Protocol : Flow.DestinationPort;

    private bool IsPortless => Class == TrafficClass.OtherProtocol && Flow.Protocol is not (IpProtocol.Sctp or 0);

    /// <param name="copies">How many identical records there were.</param>
    /// <param name="inverseProbability">One divided by the probability that such a record is in the sample.</param>
    public static SampledFlow Of(in Flow flow, long binStart, long binEnd, int copies, double inverseProbability) =>
        new(flow, TallyOf(flow, binStart, binEnd, copies, inverseProbability), OpensIn(flow, binStart));

    /// <summary>
    /// For a window shorter than a bin. A flow that lasts longer than the window counts as a fraction of a flow, to be
    /// comparable with the baseline.
    /// </summary>
    internal static SampledFlow InWindow(
        in Flow flow, long from, long to, int copies, double inverseProbability, BinWidth width)
    {
        var tally = TallyOf(flow, from, to, copies, inverseProbability);
        var share = Math.Min(1, (double)(to - from) / Math.Clamp(flow.End - flow.Start, 1, width.Milliseconds));
        return new SampledFlow(flow, tally with { Flows = tally.Flows * share }, opens: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Tally TallyOf(in Flow flow, long binStart, long binEnd, int copies, double inverseProbability)
    {
        var packets = (double)Spread.Between(flow.Packets, flow.Start, flow.End, binStart, binEnd);
        var bytes = (double)Spread.Between(flow.Bytes, flow.Start, flow.End, binStart, binEnd);
        if (!flow.Has(FlowTraits.HasPackets) && OpensIn(flow, binStart))
        {
            // A record implies at least one packet. That lets detection work without counts; it is never reported as a
            // rate.
            packets = flow.Sampling;
        }

        // Rounded to multiples of 1/1024, whose sums are exact and so do not depend on the order of the records.
        var seenPackets = packets == flow.Sampling
            ? copies
            : Math.Round(copies * packets * 1024 / flow.Sampling) / 1024;
        var weight = copies * inverseProbability;
        return new Tally(weight, packets * weight, bytes * weight, copies, seenPackets);
    }

    private static bool OpensIn(in Flow flow, long binStart) => flow.Start >= binStart && !flow.Has(FlowTraits.Resumed);
}
