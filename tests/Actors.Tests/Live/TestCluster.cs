using System.Collections.Concurrent;
using Akka.Actor;
using Anomaly.Actors.HostGroups;
using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Microsoft.Extensions.Time.Testing;

namespace Anomaly.Actors.Tests.Live;

/// <summary>Nodes in one process, on a clock that the test sets. The first node runs the partition.</summary>
internal sealed class TestCluster : IPartitionHost, IDisposable
{
    public const long Minute = ActorTestData.Minute;
    public const long StartTime = (1000 * Minute) + 30_000;

    private readonly StandaloneNode _first = new();
    private readonly ConcurrentDictionary<string, Node> _members = [];
    private IActorRef? _partitions;
    private IActorRef? _ranges;
    private int _nodes;

    public FakeTimeProvider Clock { get; } = new(DateTimeOffset.FromUnixTimeMilliseconds(StartTime));

    public long Now => Clock.GetUtcNow().ToUnixTimeMilliseconds();

    public LiveOptions Options { get; init; } = new();

    public ConcurrentQueue<BinReport> Bins { get; } = [];

    public ConcurrentQueue<Incident> Incidents { get; } = [];

    public ConcurrentQueue<Snapshot> Snapshots { get; } = [];

    public ConcurrentDictionary<int, Snapshot> RangeSnapshots { get; } = [];

    /// <summary>While it is reset, the partition stalls at its next bin.</summary>
    public ManualResetEventSlim AcceptsBins { get; } = new(initialState: true);

    public Task? StoreIsBack { get; set; }

    public Task LoadsAfter { get; set; } = Task.CompletedTask;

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
        Clock.AdjustTime(DateTimeOffset.FromUnixTimeMilliseconds(StartTime + (long)(minute * Minute)));
        _members.Values.ToList().ForEach(node => node.Detection.Tick());
    }

    public void Dispose()
    {
        AcceptsBins.Set();
        _first.System.Dispose();
    }

    async Task<LoadedModels> IPartitionHost.LoadAsync(string partition)
    {
        await LoadsAfter;
        var loaded = new LoadedModels(new PartitionModels(partition, ActorTestData.Settings), StoreIsBack);
        Loads++;
        return loaded;
    }

    void IPartitionHost.OnIncident(Incident incident) => Incidents.Enqueue(incident);

    void IPartitionHost.OnBinClosed(BinReport bin)
    {
        Bins.Enqueue(bin);
        AcceptsBins.Wait();
    }

    void IPartitionHost.Save(string partition, Snapshot snapshot) => Snapshots.Enqueue(snapshot);

    Task<LoadedRange> IRangeHost.LoadAsync(RangeId range) =>
        Task.FromResult(new LoadedRange(new(range.Number, ActorTestData.Settings), StoreIsBack));

    void IRangeHost.Save(RangeId range, Snapshot snapshot) => RangeSnapshots[range.Number] = snapshot;

    void IRangeHost.Report(RangeId range, int? hosts)
    {
    }

    Task IRangeHost.FlushAsync() => Task.CompletedTask;

    void IPartitionHost.OnWarmUpProgress(string partition, int warmUpBinsLeft)
    {
    }

    void IPartitionHost.OnPartitionStopped(string partition)
    {
    }

    void IRangeHost.OnFailure(Exception cause)
    {
        // After a failure the expected results never come, so the test fails anyway.
    }

    internal sealed class Node : IServiceNode
    {
        private readonly TestCluster _cluster;
        private int _sent;

        public Node(TestCluster cluster, string name)
        {
            (_cluster, Name) = (cluster, name);
            Detection = new LiveDetection(this, ActorTestData.Settings, cluster.Options, cluster, cluster.Clock);
        }

        public LiveDetection Detection { get; }

        public bool IsResponding { get; set; } = true;

        public ActorSystem System => _cluster._first.System;

        public string Name { get; }

        public IReadOnlyList<string> Members => [.. _cluster._members.Keys.Order(StringComparer.Ordinal)];

        public NodeMessageHandlers Router { get; } = new();

        /// <summary>Sends records that are all different, at the current time or at the given one.</summary>
        public bool Send(int count = 10, long? time = null) => Detection.TryAccept("all", ActorTestData.BatchOf(
            ActorTestData.Flood(count).Select(flow => flow with
            {
                Start = time ?? _cluster.Now,
                End = time ?? _cluster.Now,
                Destination = Core.Address.FromV4((uint)++_sent),
            })));

        public async Task<TAnswer?> AskAsync<TAnswer>(string member, INodeMessage question)
            where TAnswer : class, INodeMessage =>
            _cluster._members.GetValueOrDefault(member) is { IsResponding: true } node
                ? (TAnswer?)await node.Router.DispatchAsync(question)
                : null;

        public void Tell(string member, INodeMessage message) =>
            _cluster._members.GetValueOrDefault(member)?.Router.DispatchAsync(message);

        public IActorRef StartPartitions(Func<string, Props> partitionOf) =>
            _cluster._partitions ??= _cluster._first.StartPartitions(partitionOf);

        public IActorRef StartRanges(Func<string, Props> rangeOf) =>
            _cluster._ranges ??= _cluster._first.StartRanges(rangeOf);

        public Task LeaveAsync() => _cluster._first.LeaveAsync();
    }
}
