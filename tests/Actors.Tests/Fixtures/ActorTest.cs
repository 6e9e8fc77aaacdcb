using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using Anomaly.Actors.Clustering;

namespace Anomaly.Actors.Tests;

/// <summary>A quiet actor system that uses the same serializer as the nodes.</summary>
public abstract class ActorTest() : TestKit(Hocon + "\n" + NodeSerializer.Hocon)
{
    // The timeout is reached only by a test that fails, so it can be long enough for a busy machine.
    private const string Hocon = """
        akka.loglevel = OFF
        akka.test.single-expect-default = 60s
        """;

    /// <summary>Asserts that the actor has sent the probe nothing after it has handled all its messages.</summary>
    protected void ExpectSilence(IActorRef actor, TestProbe probe)
    {
        AwaitHandled(actor);
        probe.Ref.Tell("nothing came before this");
        probe.ExpectMsg("nothing came before this");
    }

    /// <summary>Every actor answers <see cref="Identify"/>, after the messages that came before it.</summary>
    protected void AwaitHandled(IActorRef actor)
    {
        var asker = CreateTestProbe();
        actor.Tell(new Identify(null), asker);
        Assert.Equal(actor, asker.ExpectMsg<ActorIdentity>().Subject);
    }
}
