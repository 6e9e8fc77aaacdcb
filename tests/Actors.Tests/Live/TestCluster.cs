using System.Collections.Concurrent;
using Akka.Actor;
using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;

namespace Anomaly.Actors.Tests.Live;

/// <summary>Nodes in one process, on a clock that the test sets. The first judges the partition.</summary>
internal sealed class TestCluster : TimeProvider, IPartitionHome, IDisposable
{
    public const long Minute = Traffic.Minute;
    public const long Began = (1000 * Minute) + 30_000;

    private readonly LoneNode _first = new();
    private readonly ConcurrentDictionary<string, Node> _members = [];
    private IActorRef? _partitions;
    private int _nodes;

    public long Now { get; private set; } = Began;

    public LiveOptions Options { get; init; } = new();

    public ConcurrentQueue<BinReport> Bins { get; } = [];

    public ConcurrentQueue<Incident> Incidents { get; } = [];

    public ConcurrentQueue<Snapshot> Snapshots { get; } = [];

    /// <summary>While it is reset, the partition stalls at its next bin.</summary>
    public ManualResetEventSlim Listens { get; } = new(initialState: true);

    public Task? StoreIsBack { get; set; }

    public int Loads { get; private set; }

    public static void Until(Func<bool> condition) => Watchdog.Run(() => SpinWait.SpinUntil(condition));

    public Node Join()
    {
        var node = new Node(this, $"node {++_nodes}");
        return _members[node.Name] = node;
    }

    public void Remove(Node node) => _members.TryRemove(node.Name, out _);

    public void GoToMinute(double minute)
    {
        Now = Began + (long)(minute * Minute);
        _members.Values.ToList().ForEach(node => node.Detection.Tick());
    }

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeMilliseconds(Now);

    public void Dispose()
    {
        Listens.Set();
        _first.System.Dispose();
    }

    Task<LoadedModels> IPartitionHome.LoadAsync(string partition)
    {
        var loaded = new LoadedModels(new PartitionModels(partition, Traffic.Settings), StoreIsBack);
        Loads++;
        return Task.FromResult(loaded);
    }

    void IPartitionHome.Found(Incident incident) => Incidents.Enqueue(incident);

    void IPartitionHome.Closed(BinReport bin)
    {
        Bins.Enqueue(bin);
        Listens.Wait();
    }

    void IPartitionHome.Save(string partition, Snapshot snapshot) => Snapshots.Enqueue(snapshot);

    Task IPartitionHome.FlushAsync() => Task.CompletedTask;

    void IPartitionHome.Progressed(string partition, int warmUpBinsLeft)
    {
    }

    void IPartitionHome.Left(string partition)
    {
    }

    void IPartitionHome.Failed(Exception cause)
    {
        // What the tests expect then fails to come.
    }

    internal sealed class Node : INode
    {
        private readonly TestCluster _cluster;
        private int _sent;

        public Node(TestCluster cluster, string name)
        {
            (_cluster, Name) = (cluster, name);
            Detection = new LiveDetection(this, Traffic.Settings, cluster.Options, cluster, cluster);
        }

        public LiveDetection Detection { get; }

        public bool Answers { get; set; } = true;

        public ActorSystem System => _cluster._first.System;

        public string Name { get; }

        public IReadOnlyList<string> Members => [.. _cluster._members.Keys.Order(StringComparer.Ordinal)];

        public Switchboard Switchboard { get; } = new();

        /// <summary>Records that are all different, of this instant or of another.</summary>
        public bool Send(int count = 10, long? time = null) => Detection.TryAccept("all", Traffic.BatchOf(
            Traffic.Flood(count).Select(flow => flow with
            {
                Start = time ?? _cluster.Now,
                End = time ?? _cluster.Now,
                Destination = Core.Address.FromV4((uint)++_sent),
            })));

        public async Task<TAnswer?> AskAsync<TAnswer>(string member, INodeMessage question)
            where TAnswer : class, INodeMessage => _cluster._members.GetValueOrDefault(member) is { Answers: true } node
            ? (TAnswer?)await node.Switchboard.HandleAsync(question)
            : null;

        public void Tell(string member, INodeMessage message) =>
            _cluster._members.GetValueOrDefault(member)?.Switchboard.HandleAsync(message);

        public IActorRef StartPartitions(Func<string, Props> partitionOf) =>
            _cluster._partitions ??= _cluster._first.StartPartitions(partitionOf);

        public Task LeaveAsync() => _cluster._first.LeaveAsync();
    }
}
