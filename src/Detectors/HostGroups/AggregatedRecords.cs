using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Inputs;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>A group's records for one bin and one view, with counters by key and by enclosing prefix.</summary>
internal sealed class AggregatedRecords : IDisposable
{
    private readonly GroupSample _sample;
    private readonly double[]? _weights;
    private readonly InputProfile _input;
    private TrafficCounterTable? _byPrefix;

    public AggregatedRecords(GroupSample sample, InputProfile input)
    {
        (_sample, _weights, _input) = (sample, sample.ThinnedWeights(), input);
        ByKey = new TrafficCounterTable(sample.Records.Count);
        Count();
    }

    public GroupView View => _sample.Key.View;

    /// <summary>By host, subregion or port, depending on the view.</summary>
    public TrafficCounterTable ByKey { get; }

    /// <summary>By block, or by region.</summary>
    public TrafficCounterTable ByPrefix =>
        _byPrefix ??= View == GroupView.ToRegions
            ? ByKey.RollUp(v4HostBits: 16, v6HostBits: 96)
            : ByKey.RollUp(v4HostBits: 8, v6HostBits: 80);

    public Prefix TargetOfKey(Address key) =>
        View == GroupView.ToRegions ? GroupAssignment.SubregionOf(key) : Prefix.Host(key);

    public Prefix TargetOfPrefix(Address key) =>
        View == GroupView.ToRegions ? GroupAssignment.RegionOf(key) : Prefix.SubnetOf(key);

    /// <param name="target">One of those that have counters.</param>
    public Tally TallyOf(Prefix target, TrafficClass trafficClass) =>
        (IsKey(target) ? ByKey : ByPrefix)[target.First, trafficClass].Tally;

    /// <summary>The flows of a target, in an order that does not depend on their arrival order.</summary>
    /// <param name="target">One of those that have counters.</param>
    public FlowSet FlowsOf(Prefix target, params ReadOnlySpan<TrafficClass> classes)
    {
        var rows = new List<int>();
        foreach (var trafficClass in classes)
        {
            rows.AddRange(RowsOf(target, trafficClass));
        }

        var (sorted, hashes) = (rows.ToArray(), new ulong[rows.Count]);
        for (var index = 0; index < sorted.Length; index++)
        {
            ref readonly var flow = ref _sample.Records[sorted[index]].Flow;
            hashes[index] = FlowHash.OfRecord(FlowHash.OfTuple(flow), flow);
        }

        Array.Sort(hashes, sorted);
        return new FlowSet(Array.ConvertAll(sorted, SampledFlowAt));
    }

    /// <summary>The flow count of a prefix's busiest host, without the cost of collecting its flows.</summary>
    public double FlowsOfBusiestHost(Prefix prefix, TrafficClass trafficClass)
    {
        if (View == GroupView.ToHosts)
        {
            return ByPrefix.RowsOf(ByPrefix[prefix.First, trafficClass]).Max(index => ByKey.All[index].Tally.Flows);
        }

        var byHost = new Dictionary<Address, double>();
        foreach (var row in RowsOf(prefix, trafficClass))
        {
            ref readonly var record = ref _sample.Records[row];
            ref var flows = ref CollectionsMarshal.GetValueRefOrAddDefault(byHost, record.Flow.Destination, out _);
            flows += record.Copies * WeightAt(row);
        }

        return byHost.Values.Max();
    }

    /// <summary>How many single-packet records of this key and class there are for each one that is kept.</summary>
    public double ThinningOf(Address key, TrafficClass trafficClass) =>
        Math.Max(1, _sample.Strata?[StratifiedSample.StratumOf(_sample.Key, key, trafficClass)].Threshold ?? 1);

    public void Dispose()
    {
        ByKey.Dispose();
        _byPrefix?.Dispose();
    }

    private bool IsKey(Prefix target) =>
        View == GroupView.ToRegions ? target == TargetOfKey(target.First) : target.IsHost;

    private double WeightAt(int row) => _weights?[row] ?? _sample.Records[row].Weight;

    private IEnumerable<int> RowsOf(Prefix target, TrafficClass trafficClass) => IsKey(target)
        ? ByKey.RowsOf(ByKey[target.First, trafficClass])
        : ByPrefix.RowsOf(ByPrefix[target.First, trafficClass]).SelectMany(index => ByKey.RowsOf(ByKey.All[index]));

    private SampledFlow SampledFlowAt(int row)
    {
        ref readonly var record = ref _sample.Records[row];
        var (_, _, start, end) = _sample.Key;
        return SampledFlow.Of(_input.Corrected(record.Flow), start, end, record.Copies, WeightAt(row));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count()
    {
        var (_, view, start, end) = _sample.Key;
        var (row, correctsFlags) = (0, _input.Flags == FlagMeaning.FirstPacket);
        for (var chunk = 0; chunk < _sample.Records.Chunks; chunk++)
        {
            foreach (ref readonly var record in _sample.Records.Chunk(chunk))
            {
                ref readonly var flow = ref record.Flow;
                var trafficClass =
                    correctsFlags && _input.HidesConnection(flow) ? TrafficClass.Session : TrafficClasses.Of(flow);
                var weight = _weights is null ? record.Weight : _weights[row];
                ref var counter = ref ByKey.Add(GroupAssignment.KeyOf(view, flow), trafficClass, row++);
                counter.Tally += SampledFlow.TallyOf(flow, start, end, record.Copies, weight);
                if (view == GroupView.FromHosts)
                {
                    counter.AddSent(flow, record.Copies);
                }
                else
                {
                    counter.AddReceived(flow, record.Copies);
                }
            }
        }
    }
}
