using Akka.Actor;
using Anomaly.Core;
using Anomaly.Detectors.Admire;

namespace Anomaly.Actors.Tests;

public sealed class PipelineFailureTests : IDisposable
{
    private readonly ActorSystem _system = LocalActorSystem.Create();

    public void Dispose() => _system.Dispose();

    [Fact]
    public void A_method_that_throws_is_switched_off_and_reported_and_the_others_go_on()
    {
        var withoutThresholds = ActorTestData.Settings with { Admire = new AdmireOptions { Votes = [] } };
        var incidents = new List<Incident>();
        using var pipeline = new Pipeline(_system, withoutThresholds, incidents.Add);

        Watchdog.Run(() => Feed(pipeline, minutes: 20));

        Assert.Matches("the method admire failed .*Index", Assert.Single(pipeline.Health.Problems()));
        Assert.Equal(Prefix.Host(ActorTestData.Victim), incidents[^1].Target);
    }

    [Fact]
    public void Settings_that_make_no_models_fail_before_any_actor_starts() => Assert.Throws<ArgumentException>(() =>
        new Pipeline(_system, ActorTestData.Settings with { EnabledMethods = ["unknown"] }, _ => { }));

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void A_listener_that_throws_fails_the_run(int minutes)
    {
        var cause = new IOException("the disk is full");
        using var pipeline = new Pipeline(_system, ActorTestData.Settings, _ => throw cause);

        Assert.Same(cause, FailureOf(pipeline, minutes));
    }

    [Fact]
    public async Task An_actor_system_that_shuts_down_fails_the_run()
    {
        using var pipeline = new Pipeline(_system, ActorTestData.Settings, _ => { });

        await _system.Terminate();

        Assert.IsType<OperationCanceledException>(FailureOf(pipeline, minutes: 1));
    }

    private static Exception FailureOf(Pipeline pipeline, int minutes) =>
        Assert.Throws<PipelineException>(() => Watchdog.Run(() => Feed(pipeline, minutes))).GetBaseException();

    private static void Feed(Pipeline pipeline, int minutes)
    {
        for (long time = 0; time < minutes * ActorTestData.Minute; time += ActorTestData.Minute)
        {
            var flood = ActorTestData.Flood(500).Select(flow => flow with { Start = time, End = time + 1 });
            pipeline.Advance(time);
            pipeline.Accept(ActorTestData.BatchOf(flood));
        }

        pipeline.Finish();
    }
}
