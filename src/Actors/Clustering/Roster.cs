using Akka.Cluster;
using Anomaly.Core;
using AkkaAddress = Akka.Actor.Address;

namespace Anomaly.Actors.Clustering;

/// <param name="Name">As <see cref="Nodes.INode"/> knows it.</param>
/// <param name="Address">As --cluster gave it.</param>
/// <param name="Status">Such as "joining", "up", "leaving" or "unreachable".</param>
/// <param name="Terms">See <see cref="ClusterOptions.Terms"/>.</param>
public sealed record ClusterMember(string Name, string Address, string Status, IReadOnlyList<Role> Roles, string Terms);

/// <summary>The members of the cluster at one moment, as this node sees them.</summary>
internal sealed class Roster
{
    private readonly Dictionary<string, Member> _byName;
    private readonly IReadOnlyCollection<Member> _unreachable;

    public Roster(ClusterEvent.CurrentClusterState state)
    {
        _unreachable = state.Unreachable;
        Members = [.. state.Members.Order(Member.AgeOrdering)];
        _byName = Members.ToDictionary(member => NameOf(member.UniqueAddress));
    }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Member> Members { get; }

    /// <summary>Those whom the split brain resolver counts.</summary>
    public IEnumerable<Member> Voters => Members.Where(member =>
        member.HasRole(WireName.Of(Role.Detect)) && member.Status is MemberStatus.Up or MemberStatus.Leaving);

    public static string NameOf(UniqueAddress node) => $"{TextOf(node.Address)}#{node.Uid}";

    public static string TermsOf(Member member) => member.Roles
        .Where(role => role.StartsWith(ClusterConfig.TermsRole, StringComparison.Ordinal))
        .Select(role => role[ClusterConfig.TermsRole.Length..])
        .FirstOrDefault("");

    /// <returns>Null unless it is a member that answers its heartbeats, and is not about to stop.</returns>
    public AkkaAddress? AddressOf(string name) =>
        _byName.GetValueOrDefault(name) is { Status: not (MemberStatus.Down or MemberStatus.Exiting) } member
        && !_unreachable.Contains(member)
            ? member.Address
            : null;

    /// <summary>The resolver's own rule: more than half, or half with the lowest address.</summary>
    public bool IsMajority(IReadOnlyCollection<Member> side)
    {
        var voters = Voters.ToList();
        var lead = (2 * side.Count) - voters.Count;
        return lead > 0 || (lead == 0 && side.Contains(voters.MinBy(voter => voter.Address, Member.AddressOrdering)));
    }

    public ClusterMember Describe(Member member) => new(
        NameOf(member.UniqueAddress),
        TextOf(member.Address),
        _unreachable.Contains(member) ? "unreachable" : WireName.Of(member.Status),
        [.. Enum.GetValues<Role>().Where(role => member.HasRole(WireName.Of(role)))],
        TermsOf(member));

    private static string TextOf(AkkaAddress address) => $"{address.Host}:{address.Port}";
}
