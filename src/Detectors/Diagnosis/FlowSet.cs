using System.Runtime.CompilerServices;
using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis;

internal delegate T FlowFunction<out T>(in SampledFlow flow);

/// <summary>Some of the flows in a bin's sample.</summary>
internal sealed class FlowSet
{
    /// <summary>The share at which one port or one source speaks for the whole.</summary>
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

    public static FlowSet Empty { get; } = new([], []);

    public Tally Tally { get; }

    public int Count => _rows.Length;

    /// <summary>From the first flow's start to the last one's end, and at least one.</summary>
    public double Seconds =>
        Math.Max(1, (Select((in flow) => flow.Flow.End).Max() - Select((in flow) => flow.Flow.Start).Min()) / 1000.0);

    /// <summary>The flows' places in the sample.</summary>
    public IReadOnlyList<int> Rows => _rows;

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

    /// <param name="sets">At least one; all of one sample.</param>
    public static FlowSet Union(IEnumerable<FlowSet> sets) =>
        sets.Aggregate((left, right) => new FlowSet(left._sample, [.. left._rows.Union(right._rows)]));

    public FlowSet Where(FlowFunction<bool> predicate) =>
        new(_sample, Array.FindAll(_rows, row => predicate(_sample[row])));

    public FlowSet WithShape(Shape shape) => Where((in flow) => flow.Shape == shape);

    public FlowSet WithoutLargest(int count)
    {
        // A row that stands for many identical records is many flows, not a large one.
        var largest = _rows
            .Where(row => _sample[row].Tally.SeenFlows == 1)
            .OrderByDescending(row => _sample[row].Tally.Packets)
            .Take(count)
            .ToArray();
        return new FlowSet(_sample, Array.FindAll(_rows, row => !largest.Contains(row)));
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
            var key = selector(_sample[row]);
            tallies[key] = tallies.GetValueOrDefault(key) + _sample[row].Tally;
        }

        return tallies;
    }

    /// <summary>The value that nearly all of the flows have, if there is one.</summary>
    public T? Usually<T>(FlowFunction<T> selector)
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

    public ushort? UsualSourcePort() => HasPorts() ? Usually((in flow) => flow.Flow.SourcePort) : null;

    public ushort? UsualTargetPort() => HasPorts() ? Usually((in flow) => flow.Flow.DestinationPort) : null;

    public byte? UsualProtocol() => Usually((in flow) => flow.Flow.Protocol);

    /// <summary>
    /// How many sources the exporter saw. One that is in our sample once stands for others that are not.
    /// </summary>
    public double EstimateSources() =>
        TallyBy((in flow) => flow.Flow.Source).Values.Sum(source => source.SeenFlows > 1 ? 1 : source.Flows);

    private bool HasPorts() => ShareWhere((in flow) =>
        flow.Flow.Protocol is IpProtocol.Tcp or IpProtocol.Udp && flow.Shape != Shape.Fragment) >= Dominant;
}
