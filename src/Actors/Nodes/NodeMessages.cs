using Anomaly.Core;

namespace Anomaly.Actors.Nodes;

/// <summary>Marks the messages that travel between nodes. Each is also listed in the serializer.</summary>
public interface INodeMessage;

/// <summary>A message for a sharded actor.</summary>
internal interface IEntityMessage : INodeMessage
{
    string EntityId { get; }
}

internal interface IPartitionMessage : IEntityMessage
{
    string Partition { get; }

    string IEntityMessage.EntityId => Partition;
}

/// <summary>Tells a partition, or a range of its host groups, to store its models and stop.</summary>
internal sealed record HandOver
{
    public static HandOver Instance { get; } = new();
}

/// <summary>A reply that says whether the request was accepted.</summary>
internal sealed record Receipt(bool IsTaken) : INodeMessage;

/// <summary>
/// Checks that a voter is reachable. The reply is <see cref="Receipt"/>, which says whether that voter sees the sender
/// as a member.
/// </summary>
internal sealed record QuorumProbe(string Asker) : INodeMessage;

/// <summary>An incident has opened, changed or ended on the sender.</summary>
public sealed record IncidentNews(Incident Incident, long FirstStart, long Changed) : INodeMessage;

/// <summary>A verdict on this incident has been stored.</summary>
public sealed record VerdictNews(string Incident) : INodeMessage;

/// <summary>The stored templates have changed.</summary>
public sealed record TemplateNews : INodeMessage;

/// <summary>An HTTP request that the sender has already authorized. The reply is <see cref="ApiAnswer"/>.</summary>
public sealed record ApiRequest(
    string Method, string Path, string Query, string? ContentType, byte[] Body, string Caller) : INodeMessage;

public sealed record ApiAnswer(int Status, string? ContentType, byte[] Body) : INodeMessage;
