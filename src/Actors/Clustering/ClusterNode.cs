using System.Collections.Concurrent;
using System.Net;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Tools.Singleton;
using Akka.Event;
using Anomaly.Actors.Nodes;
using Anomaly.Core;

namespace Anomaly.Actors.Clustering;

/// <summary>A member of an Akka cluster. It starts to listen when it is constructed.</summary>
public sealed partial class ClusterNode : IServiceNode
{
    /// <summary>The limit for each member. A reply can be 2 MB, and heartbeats use the same connection.</summary>
    private const int MaxRequestsInFlight = 4;

    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan QuorumProbeTimeout = TimeSpan.FromSeconds(2);

    private static readonly ClusterEvent.CurrentClusterState EmptyState = new();

    private readonly ConcurrentDictionary<string, SemaphoreSlim> _credits = [];
    private readonly ClusterOptions _options;
    private readonly Cluster _cluster;
    private Tuple<ClusterEvent.CurrentClusterState, ClusterMemberList>? _latest;

    /// <param name="log">Gets the warnings and errors of Akka.</param>
    public ClusterNode(ClusterOptions options, ILeader leader, Action<string, Exception?> log)
    {
        _options = options;
        System = ActorSystem.Create(AkkaClusterConfig.SystemName, AkkaClusterConfig.SetupOf(options));
        var logger = System.ActorOf(Props.Create<LogForwardingActor>(log), "log");
        System.EventStream.Subscribe<Warning>(logger);
        System.EventStream.Subscribe<Error>(logger);
        _cluster = Cluster.Get(System);
        Name = ClusterMemberList.NameOf(_cluster.SelfUniqueAddress);
        Router.Handle<QuorumProbe>(probe => new Receipt(MemberList.AddressOf(probe.Asker) is not null));
        System.ActorOf(Props.Create<NodeMessageRouterActor>(Router), NodeMessageRouterActor.Name);
        if (Detects)
        {
            System.ActorOf(Props.Create<CrashedNodeRemover>(_cluster, new Func<Task<bool>>(HasMajorityAsync)));
            var settings = ClusterSingletonManagerSettings.Create(System).WithRole(WireName.Of(Role.Detect));
            var singleton = Props.Create<LeaderActor>(leader);
            System.ActorOf(ClusterSingletonManager.Props(singleton, HandOver.Instance, settings), "leader");
        }
    }

    public ActorSystem System { get; }

    public string Name { get; }

    NodeMessageHandlers IServiceNode.Router => Router;

    internal NodeMessageHandlers Router { get; } = new();

    public bool IsUp => MemberList.Members.Any(member => IsSelf(member) && member.Status == MemberStatus.Up);

    /// <summary>Whether this node was removed from the cluster. The process must restart to join again.</summary>
    public bool IsCutOff => _cluster.IsTerminated || _cluster.SelfMember.Status == MemberStatus.Down;

    /// <summary>All members, oldest first, including those whose shared settings differ.</summary>
    public IReadOnlyList<ClusterMember> Everyone => [.. MemberList.Members.Select(MemberList.Describe)];

    /// <summary>The member that alerts and mitigates, or soon will.</summary>
    public ClusterMember? Leader => MemberList.Voters.Select(MemberList.Describe).FirstOrDefault();

    /// <summary>Only members with the same shared settings, because other nodes' bins cannot be merged.</summary>
    public IReadOnlyList<string> Members => [.. MemberList.Members.Where(HasSameSettings).Select(NameOf)];

    private bool Detects => _options.Roles.Contains(Role.Detect);

    private ClusterMemberList MemberList
    {
        get
        {
            var state = IsCutOff ? EmptyState : _cluster.State;
            return (_latest = _latest?.Item1 == state
                ? _latest
                : Tuple.Create(state, new ClusterMemberList(state))).Item2;
        }
    }

    /// <summary>Contacts the seed nodes repeatedly until one of them is in a cluster, and joins it.</summary>
    public void Join(IEnumerable<DnsEndPoint> seeds) => _cluster.JoinSeedNodes(
        seeds.Select(seed => _cluster.SelfAddress.WithHost(seed.Host).WithPort(seed.Port)));

    public void Found() => _cluster.Join(_cluster.SelfAddress);

    public async Task<TAnswer?> AskAsync<TAnswer>(string member, INodeMessage question)
        where TAnswer : class, INodeMessage
    {
        if (member == Name)
        {
            return (TAnswer?)await Router.DispatchAsync(question);
        }

        // Keyed by address, so that a node's restart adds no entry.
        var credits = _credits.GetOrAdd(member.Split('#')[0], _ => new SemaphoreSlim(MaxRequestsInFlight));
        if (RouterOf(member) is not { } router || !await credits.WaitAsync(RequestTimeout))
        {
            return null;
        }

        try
        {
            return await ActorRequests.AskOrNull<TAnswer>(router, question, RequestTimeout);
        }
        finally
        {
            credits.Release();
        }
    }

    public void Tell(string member, INodeMessage message)
    {
        if (member == Name)
        {
            _ = Router.DispatchAsync(message);
        }
        else
        {
            RouterOf(member)?.Tell(message, ActorRefs.NoSender);
        }
    }

    /// <summary>
    /// Probes the voters now, because the failure detector takes seconds to notice a network split, and an alarm takes
    /// less than one second.
    /// </summary>
    public async Task<bool> HasMajorityAsync()
    {
        var members = MemberList;
        var side = members.Voters.Where(IsSelf).ToList();
        var probes = members.Voters.Where(voter => !IsSelf(voter)).Select(ProbeAsync).ToList();
        while (!members.IsMajority(side) && probes.Count > 0)
        {
            var answered = await Task.WhenAny(probes);
            probes.Remove(answered);
            side.AddRange(await answered is { } voter ? [voter] : []);
        }

        return side.Count > 0 && members.IsMajority(side);
    }

    public IActorRef StartPartitions(Func<string, Props> partitionOf) =>
        ShardRegions.StartPartitions(System, partitionOf, Detects);

    IActorRef IServiceNode.StartRanges(Func<string, Props> rangeOf) =>
        ShardRegions.StartRanges(System, rangeOf, Detects);

    public Task LeaveAsync()
    {
        // A node that never joined has nothing to hand over, but Akka would still wait for it.
        var isMember = Members.Count > 0;
        var leaving = System.Terminate();
        return isMember ? leaving : Task.CompletedTask;
    }

    private static string NameOf(Member member) => ClusterMemberList.NameOf(member.UniqueAddress);

    private bool IsSelf(Member member) => member.UniqueAddress == _cluster.SelfUniqueAddress;

    private bool HasSameSettings(Member member) => ClusterMemberList.SharedSettingsOf(member) == _options.Terms;

    private ActorSelection? RouterOf(string member) => MemberList.AddressOf(member) is { } address
        ? System.ActorSelection(new RootActorPath(address) / "user" / NodeMessageRouterActor.Name)
        : null;

    private async Task<Member?> ProbeAsync(Member voter) => RouterOf(NameOf(voter)) is { } router
        && await ActorRequests.AskOrNull<Receipt>(router, new QuorumProbe(Name), QuorumProbeTimeout)
            is { IsTaken: true }
            ? voter
            : null;
}
