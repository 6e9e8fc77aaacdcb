using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace Anomaly.Actors.Serialization;

/// <summary>Takes the number of one of Akka's serializers, and refuses all work. It never looks up a type.</summary>
internal abstract class RefusingSerializer(ExtendedActorSystem system, int identifier)
    : SerializerWithStringManifest(system)
{
    public override int Identifier => identifier;

    public override string Manifest(object o) => throw Refusal();

    public override byte[] ToBinary(object obj) => throw Refusal();

    public override object FromBinary(byte[] bytes, string manifest) => throw Refusal();

    private SerializationException Refusal() => new($"serializer {identifier} is turned off");
}

internal sealed class NoJson : RefusingSerializer
{
    /// <summary>Akka passes it the settings of the serializer that it replaces.</summary>
    public NoJson(ExtendedActorSystem system, Config _)
        : base(system, 1)
    {
    }
}

internal sealed class NoRemoteDeployment(ExtendedActorSystem system) : RefusingSerializer(system, 3);
