using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using Anomaly.Actors.Detection;
using Anomaly.Actors.HostGroups;
using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;
using Anomaly.Actors.Serialization;
using MessagePack;

namespace Anomaly.Actors.Clustering;

/// <summary>MessagePack for what travels between nodes. Only the types listed here are ever deserialized.</summary>
internal sealed class NodeSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>
    /// Registers this serializer. A sender chooses the serializer by its ID, so it is not enough to unbind the two Akka
    /// serializers that can create any type or any actor: they are replaced.
    /// </summary>
    public const string Hocon = """
        akka.actor {
          serializers {
            node = "Anomaly.Actors.Clustering.NodeSerializer, Anomaly.Actors"
            json = "Anomaly.Actors.Serialization.NoJson, Anomaly.Actors"
            daemon-create = "Anomaly.Actors.Serialization.NoRemoteDeployment, Anomaly.Actors"
          }
          serialization-bindings."Anomaly.Actors.Nodes.INodeMessage, Anomaly.Actors" = node
          serialization-settings.allow-unregistered-types = off
        }
        """;

    /// <summary>Raised with each change to the messages. Nodes with different values refuse each other.</summary>
    public const int Protocol = 2;

    /// <summary>The manifests. The number is the version of a message's layout.</summary>
    public static readonly IReadOnlyDictionary<string, Type> Types = new Dictionary<string, Type>
    {
        ["knock/1"] = typeof(WakePartition),
        ["glance/1"] = typeof(SampleBatchMessage),
        ["lesson/1"] = typeof(TrainOnAnomaly),
        ["inspect/1"] = typeof(InspectPartition),
        ["inspection/1"] = typeof(Inspection),
        ["collect/1"] = typeof(FetchBins),
        ["share/1"] = typeof(FetchedBins),
        ["fetch-records/1"] = typeof(FetchGroupRecords),
        ["records/1"] = typeof(GroupRecordsPart),
        ["wake-range/1"] = typeof(WakeRange),
        ["gather/1"] = typeof(GatherRecords),
        ["gathered/1"] = typeof(RecordsGathered),
        ["evaluate/1"] = typeof(EvaluateRange),
        ["reports/1"] = typeof(RangeReportsPart),
        ["judged/1"] = typeof(BinsEvaluated),
        ["bequest/1"] = typeof(BinHandoff),
        ["receipt/1"] = typeof(Receipt),
        ["roll-call/1"] = typeof(QuorumProbe),
        ["incident/1"] = typeof(IncidentNews),
        ["verdict/1"] = typeof(VerdictNews),
        ["templates/1"] = typeof(TemplateNews),
        ["request/1"] = typeof(ApiRequest),
        ["answer/1"] = typeof(ApiAnswer),
    };

    /// <summary>Akka reserves 0 to 40.</summary>
    public override int Identifier => 7001;

    public override string Manifest(object o) =>
        Types.FirstOrDefault(entry => entry.Value == o.GetType()).Key
        ?? throw new SerializationException($"{o.GetType()} is not a listed message");

    public override byte[] ToBinary(object obj) =>
        MessagePackSerializer.Serialize(obj.GetType(), obj, MessagePackSetup.WireOptions);

    public override object FromBinary(byte[] bytes, string manifest) => Types.TryGetValue(manifest, out var type)
        ? MessagePackSerializer.Deserialize(type, bytes, MessagePackSetup.WireOptions)!
        : throw new SerializationException($"'{manifest}' is not a listed message");
}
