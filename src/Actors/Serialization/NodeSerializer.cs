using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using Anomaly.Actors.Detection;
using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;
using MessagePack;

namespace Anomaly.Actors.Serialization;

/// <summary>MessagePack for what travels between nodes. Only the types listed here are ever deserialized.</summary>
internal sealed class NodeSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>
    /// Binds this serializer. A sender chooses the serializer by its number, so the two of Akka that would make any
    /// type or any actor are not just unbound, but replaced.
    /// </summary>
    public const string Hocon = """
        akka.actor {
          serializers {
            node = "Anomaly.Actors.Serialization.NodeSerializer, Anomaly.Actors"
            json = "Anomaly.Actors.Serialization.NoJson, Anomaly.Actors"
            daemon-create = "Anomaly.Actors.Serialization.NoRemoteDeployment, Anomaly.Actors"
          }
          serialization-bindings."Anomaly.Actors.Nodes.INodeMessage, Anomaly.Actors" = node
          serialization-settings.allow-unregistered-types = off
        }
        """;

    /// <summary>The manifests. The number is the version of a message's layout.</summary>
    public static readonly IReadOnlyDictionary<string, Type> Types = new Dictionary<string, Type>
    {
        ["knock/1"] = typeof(Knock),
        ["glance/1"] = typeof(GlanceAt),
        ["lesson/1"] = typeof(Lesson),
        ["inspect/1"] = typeof(Inspect),
        ["inspection/1"] = typeof(Inspection),
        ["collect/1"] = typeof(Collect),
        ["share/1"] = typeof(Share),
        ["judged/1"] = typeof(Judged),
        ["bequest/1"] = typeof(Bequest),
        ["receipt/1"] = typeof(Receipt),
        ["roll-call/1"] = typeof(RollCall),
        ["incident/1"] = typeof(IncidentNews),
        ["verdict/1"] = typeof(VerdictNews),
        ["templates/1"] = typeof(TemplateNews),
        ["request/1"] = typeof(ApiRequest),
        ["answer/1"] = typeof(ApiAnswer),
    };

    private static readonly MessagePackSerializerOptions Options = Wire.Options
        .WithCompression(MessagePackCompression.Lz4BlockArray)
        .WithSecurity(MessagePackSecurity.UntrustedData);

    /// <summary>Akka keeps 0 to 40 for itself.</summary>
    public override int Identifier => 7001;

    public override string Manifest(object o) =>
        Types.FirstOrDefault(entry => entry.Value == o.GetType()).Key
        ?? throw new SerializationException($"{o.GetType()} is not a listed message");

    public override byte[] ToBinary(object obj) => MessagePackSerializer.Serialize(obj.GetType(), obj, Options);

    public override object FromBinary(byte[] bytes, string manifest) => Types.TryGetValue(manifest, out var type)
        ? MessagePackSerializer.Deserialize(type, bytes, Options)!
        : throw new SerializationException($"'{manifest}' is not a listed message");
}
