using System.Collections.Concurrent;
using System.Net;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Tools.Singleton;
using Akka.Event;
using Anomaly.Actors.Nodes;
using Anomaly.Core;

namespace Anomaly.Actors.Clustering;

/// <summary>A member of an Akka cluster. It listens as soon as it is made.</summary>
public sealed class ClusterNode : INode
{
    /// <summary>The credits for each member. An answer can be 2 MB, and heartbeats share its connection.</summary>
    private const int MostQuestionsUnderWay = 4;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PatienceAtRollCall = TimeSpan.FromSeconds(2);

    private static readonly ClusterEvent.CurrentClusterState Nobody = new();

    private readonly ConcurrentDictionary<string, SemaphoreSlim> _credits = [];
    private readonly ClusterOptions _options;
    private readonly Cluster _cluster;
    private Tuple<ClusterEvent.CurrentClusterState, Roster>? _latest;

    /// <param name="log">Gets the warnings and errors of Akka.</param>
    public ClusterNode(ClusterOptions options, ILeader leader, Action<string, Exception?> log)
    {
        _options = options;
        System = ActorSystem.Create(ClusterConfig.SystemName, ClusterConfig.SetupOf(options));
        var logger = System.ActorOf(Props.Create<LogActor>(log), "log");
        System.EventStream.Subscribe<Warning>(logger);
        System.EventStream.Subscribe<Error>(logger);
        _cluster = Cluster.Get(System);
        Name = Roster.NameOf(_cluster.SelfUniqueAddress);
        Switchboard.Answer<RollCall>(call => new Receipt(Roster.AddressOf(call.Asker) is not null));
        System.ActorOf(Props.Create<SwitchboardActor>(Switchboard), SwitchboardActor.Name);
        if (Detects)
        {
            var settings = ClusterSingletonManagerSettings.Create(System).WithRole(WireName.Of(Role.Detect));
            var singleton = Props.Create<LeaderActor>(leader);
            System.ActorOf(ClusterSingletonManager.Props(singleton, HandOver.Instance, settings), "leader");
        }
    }

    public ActorSystem System { get; }

    public string Name { get; }

    public Switchboard Switchboard { get; } = new();

    public bool IsUp => Roster.Members.Any(member => IsSelf(member) && member.Status == MemberStatus.Up);

    /// <summary>Whether it has been taken out of the cluster. Only a new process can join again.</summary>
    public bool IsCutOff => _cluster.IsTerminated || _cluster.SelfMember.Status == MemberStatus.Down;

    /// <summary>Oldest first, also those with other terms.</summary>
    public IReadOnlyList<ClusterMember> Everyone => [.. Roster.Members.Select(Roster.Describe)];

    /// <summary>The member that alerts and mitigates, or soon will.</summary>
    public ClusterMember? Leader => Roster.Voters.Select(Roster.Describe).FirstOrDefault();

    /// <summary>The bins of a node with other terms would not fit.</summary>
    public IReadOnlyList<string> Members => [.. Roster.Members.Where(SharesTerms).Select(NameOf)];

    private bool Detects => _options.Roles.Contains(Role.Detect);

    private Roster Roster
    {
        get
        {
            var state = IsCutOff ? Nobody : _cluster.State;
            return (_latest = _latest?.Item1 == state ? _latest : Tuple.Create(state, new Roster(state))).Item2;
        }
    }

    /// <summary>Keeps asking these other nodes until one of them is in a cluster.</summary>
    public void Join(IEnumerable<DnsEndPoint> seeds) => _cluster.JoinSeedNodes(
        seeds.Select(seed => _cluster.SelfAddress.WithHost(seed.Host).WithPort(seed.Port)));

    public void Found() => _cluster.Join(_cluster.SelfAddress);

    public async Task<TAnswer?> AskAsync<TAnswer>(string member, INodeMessage question)
        where TAnswer : class, INodeMessage
    {
        if (member == Name)
        {
            return (TAnswer?)await Switchboard.HandleAsync(question);
        }

        // By address, so that restarts add no entries.
        var credits = _credits.GetOrAdd(member.Split('#')[0], _ => new SemaphoreSlim(MostQuestionsUnderWay));
        if (SwitchboardOf(member) is not { } switchboard || !await credits.WaitAsync(Patience))
        {
            return null;
        }

        try
        {
            return await Asking.OrNothing<TAnswer>(switchboard, question, Patience);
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
            _ = Switchboard.HandleAsync(message);
        }
        else
        {
            SwitchboardOf(member)?.Tell(message, ActorRefs.NoSender);
        }
    }

    /// <summary>
    /// Asks now, because the failure detector takes seconds to notice a split, and an alarm takes less than one.
    /// </summary>
    public async Task<bool> HasMajorityAsync()
    {
        var roster = Roster;
        var side = roster.Voters.Where(IsSelf).ToList();
        var calls = roster.Voters.Where(voter => !IsSelf(voter)).Select(CallAsync).ToList();
        while (!roster.IsMajority(side) && calls.Count > 0)
        {
            var answered = await Task.WhenAny(calls);
            calls.Remove(answered);
            side.AddRange(await answered is { } voter ? [voter] : []);
        }

        return side.Count > 0 && roster.IsMajority(side);
    }

    public IActorRef StartPartitions(Func<string, Props> partitionOf) =>
        PartitionShards.Start(System, partitionOf, Detects);

    public Task LeaveAsync()
    {
        // One that never joined has nothing to hand over, and Akka would wait for it all the same.
        var isMember = Members.Count > 0;
        var leaving = System.Terminate();
        return isMember ? leaving : Task.CompletedTask;
    }

    private static string NameOf(Member member) => Roster.NameOf(member.UniqueAddress);

    private bool IsSelf(Member member) => member.UniqueAddress == _cluster.SelfUniqueAddress;

    private bool SharesTerms(Member member) => Roster.TermsOf(member) == _options.Terms;

    private ActorSelection? SwitchboardOf(string member) => Roster.AddressOf(member) is { } address
        ? System.ActorSelection(new RootActorPath(address) / "user" / SwitchboardActor.Name)
        : null;

    private async Task<Member?> CallAsync(Member voter) => SwitchboardOf(NameOf(voter)) is { } switchboard
        && await Asking.OrNothing<Receipt>(switchboard, new RollCall(Name), PatienceAtRollCall) is { IsTaken: true }
            ? voter
            : null;
}
