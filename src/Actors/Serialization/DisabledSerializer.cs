using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace Anomaly.Actors.Serialization;

/// <summary>
/// Replaces one of Akka's serializers under the same ID, and throws on every call. It never looks up a type.
/// </summary>
internal abstract class DisabledSerializer(ExtendedActorSystem system, int identifier)
    : SerializerWithStringManifest(system)
{
    public override int Identifier => identifier;

    public override string Manifest(object o) => throw DisabledError();

    public override byte[] ToBinary(object obj) => throw DisabledError();

    public override object FromBinary(byte[] bytes, string manifest) => throw DisabledError();

    private SerializationException DisabledError() => new($"serializer {identifier} is turned off");
}

internal sealed class NoJson : DisabledSerializer
{
    /// <summary>Akka passes it the settings of the serializer that it replaces.</summary>
    public NoJson(ExtendedActorSystem system, Config _)
        : base(system, 1)
    {
    }
}

internal sealed class NoRemoteDeployment(ExtendedActorSystem system) : DisabledSerializer(system, 3);
