using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis;

internal delegate T FlowFunction<out T>(in SampledFlow flow);

/// <summary>A set of sampled flows, each with the traffic that it represents.</summary>
internal sealed class FlowSet
{
    /// <summary>A port or a source is dominant if it has at least this share.</summary>
    public const double Dominant = 0.8;

    private readonly SampledFlow[] _sample;
    private readonly int[] _rows;

    private FlowSet(SampledFlow[] sample, int[] rows)
    {
        _sample = sample;
        _rows = rows;
        foreach (var row in rows)
        {
            Tally += sample[row].Tally;
        }
    }

    public FlowSet(SampledFlow[] flows)
        : this(flows, [.. Enumerable.Range(0, flows.Length)])
    {
    }

    public static FlowSet Empty { get; } = new([], []);

    public Tally Tally { get; }

    public int Count => _rows.Length;

    /// <summary>From the first flow's start to the last flow's end; at least 1 second.</summary>
    public double Seconds =>
        Math.Max(1, (Select((in flow) => flow.Flow.End).Max() - Select((in flow) => flow.Flow.Start).Min()) / 1000.0);

    public ref readonly SampledFlow this[int index] => ref _sample[_rows[index]];

    public static FlowSet Of(SampledFlow[] sample, FlowFunction<bool> predicate)
    {
        var rows = new List<int>();
        for (var row = 0; row < sample.Length; row++)
        {
            if (predicate(sample[row]))
            {
                rows.Add(row);
            }
        }

        return new FlowSet(sample, [.. rows]);
    }

    /// <summary>The flows from a prefix, or to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static FlowSet At(SampledFlow[] sample, Prefix end, bool isSource)
    {
        var rows = new List<int>();
        for (var row = 0; row < sample.Length; row++)
        {
            if (end.Contains(isSource ? sample[row].Flow.Source : sample[row].Flow.Destination))
            {
                rows.Add(row);
            }
        }

        return new FlowSet(sample, [.. rows]);
    }

    /// <param name="sets">No two sets may share flows.</param>
    public static FlowSet Concat(IEnumerable<FlowSet> sets)
    {
        FlowSet[] parts = [.. sets];
        return parts is [var only] ? only : new FlowSet([.. parts.SelectMany(set => set.ToArray())]);
    }

    public SampledFlow[] ToArray() => Array.ConvertAll(_rows, row => _sample[row]);

    public FlowSet Where(FlowFunction<bool> predicate)
    {
        var (kept, count) = (ArrayPool<int>.Shared.Rent(Count), 0);
        foreach (var row in _rows)
        {
            kept[count] = row;
            count += predicate(_sample[row]) ? 1 : 0;
        }

        var flows = count == Count ? this : new FlowSet(_sample, kept[..count]);
        ArrayPool<int>.Shared.Return(kept);
        return flows;
    }

    public FlowSet WithClass(params ReadOnlySpan<TrafficClass> classes)
    {
        var mask = 0;
        foreach (var trafficClass in classes)
        {
            mask |= 1 << (int)trafficClass;
        }

        return Where((in flow) => ((mask >> (int)flow.Class) & 1) != 0);
    }

    /// <summary>The part of the flows that falls in a shorter interval.</summary>
    public FlowSet Within(long from, long to, BinWidth width) => new(
    [
        .. Where((in flow) => flow.Flow.Start < to && flow.Flow.End >= from)
            .Select((in flow) => SampledFlow.InWindow(
                flow.Flow, from, to, (int)flow.Tally.SeenFlows, flow.Tally.Flows / flow.Tally.SeenFlows, width)),
    ]);

    /// <summary>A priority sample by packets with the same totals. It keeps no reference to the other flows.</summary>
    /// <param name="byTarget">Whether to choose by host and port, so that two sources keep the same probes.</param>
    public FlowSet Downsampled(int most, bool byTarget = false)
    {
        if (Count <= most)
        {
            return new FlowSet(ToArray());
        }

        var priorities = Select((in flow) => PriorityOf(flow, byTarget)).ToArray();
        var order = new int[Count];
        PriorityRadixSort.Sort(priorities, order);
        var threshold = priorities[order[most]];
        var kept = Array.ConvertAll(order[..most], index =>
            (Flow: this[index], Volume: this[index].Tally.Volume * Math.Max(1, threshold / SizeOf(this[index]))));
        var sum = kept.Aggregate(default(Volume), (all, each) => all + each.Volume);
        static double Scaled(double part, double sum, double total) => sum > 0 ? part * total / sum : 0;
        return new FlowSet(Array.ConvertAll(kept, each => new SampledFlow(
            each.Flow.Flow,
            each.Flow.Tally with
            {
                Flows = Scaled(each.Volume.Flows, sum.Flows, Tally.Flows),
                Packets = Scaled(each.Volume.Packets, sum.Packets, Tally.Packets),
                Bytes = Scaled(each.Volume.Bytes, sum.Bytes, Tally.Bytes),
            },
            each.Flow.Opens)));
    }

    public IEnumerable<T> Select<T>(FlowFunction<T> selector) => _rows.Select(row => selector(_sample[row]));

    public HashSet<T> Distinct<T>(FlowFunction<T> selector) => [.. Select(selector)];

    public double ShareWhere(FlowFunction<bool> predicate) =>
        Count == 0 ? 0 : Where(predicate).Tally.Flows / Tally.Flows;

    public Dictionary<T, Tally> TallyBy<T>(FlowFunction<T> selector)
        where T : notnull
    {
        var tallies = new Dictionary<T, Tally>();
        foreach (var row in _rows)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(tallies, selector(_sample[row]), out _) += _sample[row].Tally;
        }

        return tallies;
    }

    /// <summary>The value that at least 80% of the flows have, if there is one.</summary>
    public T? DominantValue<T>(FlowFunction<T> selector)
        where T : struct
    {
        foreach (var (value, tally) in TallyBy(selector))
        {
            if (tally.Flows >= Dominant * Tally.Flows)
            {
                return value;
            }
        }

        return null;
    }

    public ushort? DominantSourcePort() => HasPorts() ? DominantValue((in flow) => flow.Flow.SourcePort) : null;

    public ushort? DominantTargetPort() => HasPorts() ? DominantValue((in flow) => flow.Flow.DestinationPort) : null;

    public byte? DominantProtocol() => DominantValue((in flow) => flow.Flow.Protocol);

    /// <summary>
    /// Estimates how many sources the exporter saw. A source that was sampled only once is scaled up by its weight.
    /// </summary>
    public double EstimateSources() => TallyBy((in flow) => flow.Flow.Source).Values
        .Sum(source => source.SeenFlows > 1 ? 1 : Math.Max(1, source.Flows));

    private static double SizeOf(in SampledFlow flow) => Math.Max(1, flow.Tally.Packets);

    /// <summary>Uses a different hash, because the flows may already have been sampled by their record hash.</summary>
    private static double PriorityOf(in SampledFlow flow, bool byTarget) => PrioritySample.PriorityOf(
        byTarget
            ? flow.Flow.Destination.Hash(flow.ProbedPort)
            : FlowHash.OfRecord(~FlowHash.OfTuple(flow.Flow), flow.Flow),
        SizeOf(flow));

    private bool HasPorts() => ShareWhere((in flow) =>
        flow.Flow.Protocol is IpProtocol.Tcp or IpProtocol.Udp && flow.Class != TrafficClass.Fragment) >= Dominant;
}
