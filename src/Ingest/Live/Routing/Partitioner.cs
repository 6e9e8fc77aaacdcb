using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest.Live;

public enum PartitionBy
{
    None,
    Exporter,
    Interface,
    Group,
}

/// <summary>Says which partition a flow belongs to. For one thread at a time.</summary>
public sealed class Partitioner
{
    public const string All = "all";

    /// <summary>For the flows of no group, and of all partitions beyond the limit.</summary>
    public const string Other = "other";

    public const int DefaultLimit = 256;

    /// <summary>The index of <see cref="All"/> or <see cref="Other"/>.</summary>
    private const int Rest = 0;

    private readonly PartitionBy _by;
    private readonly int _limit;
    private readonly List<string> _names;
    private readonly Dictionary<(Address Exporter, uint Interface), int> _byPlace = [];
    private readonly Dictionary<Prefix, int> _byPrefix = [];
    private NetworkSet _grouped = new([]);

    public Partitioner(CollectorOptions options)
    {
        (_by, _limit) = (options.PartitionBy, options.MaxPartitions);
        _names = [_by == PartitionBy.None ? All : Other];
        Regroup(options.Rules.Groups);
    }

    /// <summary>Whether the limit has put a partition into <see cref="Other"/>.</summary>
    internal bool HasOverflowed { get; private set; }

    /// <summary>
    /// Takes a batch over, and returns its flows by partition. A batch knows no interfaces, so partitions by
    /// interface are those of the exporters.
    /// </summary>
    public IReadOnlyList<(string Partition, FlowBatch Batch)> Split(FlowBatch batch)
    {
        if (_by == PartitionBy.None)
        {
            return [(All, batch)];
        }

        var parts = new SortedDictionary<int, FlowBatch>();
        foreach (ref readonly var flow in batch.Flows)
        {
            var index = IndexOf(flow, interfaceIndex: 0);
            if (!parts.TryGetValue(index, out var part))
            {
                parts[index] = part = FlowBatch.Rent();
            }

            part.Add(flow);
        }

        batch.Release();
        return [.. parts.Select(part => (NameOf(part.Key), part.Value))];
    }

    internal void Regroup(IReadOnlyDictionary<string, IReadOnlyList<Prefix>> groups)
    {
        if (_by != PartitionBy.Group)
        {
            return;
        }

        _byPrefix.Clear();
        foreach (var (name, prefixes) in groups.OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            var index = _names.Contains(name) ? _names.IndexOf(name) : Add(name);
            foreach (var prefix in prefixes)
            {
                _byPrefix.TryAdd(prefix, index);
            }
        }

        _grouped = new NetworkSet(_byPrefix.Keys);
    }

    internal string NameOf(int index) => _names[index];

    /// <summary>A number from zero to the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int IndexOf(in Flow flow, uint interfaceIndex) => _by switch
    {
        PartitionBy.None => Rest,
        PartitionBy.Group => GroupOf(flow),
        _ => PlaceOf(flow.Exporter, _by == PartitionBy.Interface ? interfaceIndex : 0),
    };

    private int GroupOf(in Flow flow) =>
        (_grouped.NarrowestAround(flow.Destination) ?? _grouped.NarrowestAround(flow.Source)) is { } prefix
            ? _byPrefix[prefix]
            : Rest;

    private int PlaceOf(Address exporter, uint interfaceIndex)
    {
        if (_byPlace.TryGetValue((exporter, interfaceIndex), out var index) || exporter.IsUnspecified || HasOverflowed)
        {
            return index;
        }

        var name = interfaceIndex == 0 ? exporter.ToString() : $"{exporter}@{interfaceIndex}";
        return _byPlace[(exporter, interfaceIndex)] = Add(name);
    }

    private int Add(string name)
    {
        if (_names.Count > _limit)
        {
            HasOverflowed = true;
            return Rest;
        }

        _names.Add(name);
        return _names.Count - 1;
    }
}
