using Akka.Cluster;
using Anomaly.Core;
using AkkaAddress = Akka.Actor.Address;

namespace Anomaly.Actors.Clustering;

/// <param name="Name">The name that <see cref="Nodes.IServiceNode"/> uses for it.</param>
/// <param name="Address">As given with --cluster.</param>
/// <param name="Status">Such as "joining", "up", "leaving" or "unreachable".</param>
/// <param name="Terms">See <see cref="ClusterOptions.Terms"/>.</param>
public sealed record ClusterMember(string Name, string Address, string Status, IReadOnlyList<Role> Roles, string Terms);

/// <summary>The members of the cluster at one moment, as this node sees them.</summary>
internal sealed class ClusterMemberList
{
    private readonly Dictionary<string, Member> _byName;
    private readonly IReadOnlyCollection<Member> _unreachable;

    public ClusterMemberList(ClusterEvent.CurrentClusterState state)
    {
        _unreachable = state.Unreachable;
        Members = [.. state.Members.Order(Member.AgeOrdering)];
        _byName = Members.ToDictionary(member => NameOf(member.UniqueAddress));
    }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Member> Members { get; }

    /// <summary>The members that the split brain resolver counts.</summary>
    public IEnumerable<Member> Voters => Members.Where(member =>
        member.HasRole(WireName.Of(Role.Detect)) && member.Status is MemberStatus.Up or MemberStatus.Leaving);

    public static string NameOf(UniqueAddress node) => $"{TextOf(node.Address)}#{node.Uid}";

    public static string SharedSettingsOf(Member member) => member.Roles
        .Where(role => role.StartsWith(AkkaClusterConfig.SharedSettingsRole, StringComparison.Ordinal))
        .Select(role => role[AkkaClusterConfig.SharedSettingsRole.Length..])
        .FirstOrDefault("");

    /// <returns>Null unless it is a member that answers its heartbeats, and is not about to stop.</returns>
    public AkkaAddress? AddressOf(string name) =>
        _byName.GetValueOrDefault(name) is { Status: not (MemberStatus.Down or MemberStatus.Exiting) } member
        && !_unreachable.Contains(member)
            ? member.Address
            : null;

    /// <summary>
    /// The split brain resolver's rule: more than half of the voters, or exactly half including the lowest address.
    /// </summary>
    public bool IsMajority(IReadOnlyCollection<Member> side)
    {
        var voters = Voters.ToList();
        var margin = (2 * side.Count) - voters.Count;
        return margin > 0
            || (margin == 0 && side.Contains(voters.MinBy(voter => voter.Address, Member.AddressOrdering)));
    }

    public ClusterMember Describe(Member member) => new(
        NameOf(member.UniqueAddress),
        TextOf(member.Address),
        _unreachable.Contains(member) ? "unreachable" : WireName.Of(member.Status),
        [.. Enum.GetValues<Role>().Where(role => member.HasRole(WireName.Of(role)))],
        SharedSettingsOf(member));

    private static string TextOf(AkkaAddress address) => $"{address.Host}:{address.Port}";
}
