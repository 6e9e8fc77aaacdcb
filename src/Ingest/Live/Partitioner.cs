using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>How flows are divided into partitions.</summary>
public enum PartitionBy
{
    None,
    Exporter,
    Interface,
    Group,
}

/// <summary>Assigns each flow to a partition. Not thread-safe.</summary>
public sealed class Partitioner
{
    public const string All = "all";

    /// <summary>For the flows of no group, and of all partitions beyond the limit.</summary>
    public const string Other = "other";

    public const int DefaultLimit = 256;

    /// <summary>The index of <see cref="All"/> or <see cref="Other"/>.</summary>
    private const int DefaultIndex = 0;

    private readonly PartitionBy _by;
    private readonly int _limit;
    private readonly List<string> _names;
    private readonly Dictionary<(Address Exporter, uint Interface), int> _byInterface = [];
    private readonly Dictionary<Prefix, int> _byPrefix = [];
    private HashSet<(Address Exporter, uint Interface)> _borders = [];
    private NetworkSet _grouped = new([]);

    public Partitioner(CollectorOptions options)
    {
        (_by, _limit) = (options.PartitionBy, options.MaxPartitions);
        _names = [_by == PartitionBy.None ? All : Other];
        ApplyRules(options.Rules);
    }

    /// <summary>Whether the limit has put a partition into <see cref="Other"/>.</summary>
    internal bool HasOverflowed { get; private set; }

    /// <summary>Takes ownership of a batch, and returns its flows by partition.</summary>
    public IReadOnlyList<(string Partition, FlowBatch Batch)> Split(FlowBatch batch)
    {
        if (_by == PartitionBy.None)
        {
            return [(All, batch)];
        }

        var parts = new SortedDictionary<int, FlowBatch>();
        foreach (ref readonly var flow in batch.Flows)
        {
            var index = IndexOf(flow);
            if (!parts.TryGetValue(index, out var part))
            {
                parts[index] = part = FlowBatch.Rent();
            }

            part.Add(flow);
        }

        batch.Release();
        return [.. parts.Select(part => (NameOf(part.Key), part.Value))];
    }

    internal void ApplyRules(CollectorRules rules)
    {
        _borders = [.. rules.BorderInterfaces.SelectMany(exporter => exporter.Select(index => (exporter.Key, index)))];
        if (_by != PartitionBy.Group)
        {
            return;
        }

        _byPrefix.Clear();
        foreach (var (name, prefixes) in rules.Groups.OrderBy(group => group.Key, StringComparer.Ordinal))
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
    internal int IndexOf(in Flow flow) => _by switch
    {
        PartitionBy.None => DefaultIndex,
        PartitionBy.Group => GroupOf(flow),
        _ => IndexOfInterface(flow.Exporter, _by == PartitionBy.Interface ? InterfaceOf(flow) : 0),
    };

    /// <summary>Both directions of a border link belong to its partition.</summary>
    private uint InterfaceOf(in Flow flow) =>
        _borders.Contains((flow.Exporter, flow.OutputInterface))
        && !_borders.Contains((flow.Exporter, flow.InputInterface))
            ? flow.OutputInterface
            : flow.InputInterface;

    private int GroupOf(in Flow flow) =>
        (_grouped.NarrowestAround(flow.Destination) ?? _grouped.NarrowestAround(flow.Source)) is { } prefix
            ? _byPrefix[prefix]
            : DefaultIndex;

    private int IndexOfInterface(Address exporter, uint interfaceIndex)
    {
        if (_byInterface.TryGetValue((exporter, interfaceIndex), out var index)
            || exporter.IsUnspecified
            || HasOverflowed)
        {
            return index;
        }

        var name = interfaceIndex == 0 ? exporter.ToString() : $"{exporter}@{interfaceIndex}";
        return _byInterface[(exporter, interfaceIndex)] = Add(name);
    }

    private int Add(string name)
    {
        if (_names.Count > _limit)
        {
            HasOverflowed = true;
            return DefaultIndex;
        }

        _names.Add(name);
        return _names.Count - 1;
    }
}
