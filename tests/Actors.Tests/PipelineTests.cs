using Akka.Actor;
using Anomaly.Core;
using Anomaly.Simulation;

namespace Anomaly.Actors.Tests;

/// <summary>Same input, same incidents.</summary>
public sealed class PipelineTests
{
    private const long Lateness = 2 * ActorTestData.Minute;

    // The flood overflows every shard's sample, which is where the order of records could matter most.
    private static readonly SimulatedLink Link = new(
        new LinkOptions { Duration = TimeSpan.FromMinutes(42), RecordsPerMinute = 600 },
        [
            new PortScanSpec(ScanProbe.Syn, Timing.Minutes(at: 10, length: 3), Share: 0.2) { Ipv6 = true },
            new FloodSpec(FloodVector.Syn, Timing.Minutes(at: 35, length: 2), Share: 60),
        ]);

    private static readonly Flow[] Flows = [.. Link.Flows()];
    private static readonly Lazy<List<Incident>> Expected = new(() => Detect(Flows, FlowBatch.Capacity));

    [Fact]
    public void Each_event_is_opened_and_then_ended_once()
    {
        var ended = Expected.Value.FindAll(incident => incident.State == IncidentState.Ended);

        Assert.Equal(2, ended.Count);
        Assert.Equal(2, Scorecard.Of(ended, Link.Truth).RightlyNamed);
        Assert.All(Expected.Value.GroupBy(incident => incident.Id), reports =>
        {
            Assert.Equal(IncidentState.Active, reports.First().State);
            Assert.Equal(IncidentState.Ended, reports.Last().State);
        });
    }

    [Fact]
    public void One_thread_changes_nothing()
    {
        const string OneThread = """
            akka.actor.default-dispatcher {
              executor = fork-join-executor
              fork-join-executor { parallelism-min = 1, parallelism-max = 1 }
              dedicated-thread-pool.thread-count = 1
            }
            """;

        AssertAsExpected(Detect(Flows, FlowBatch.Capacity, OneThread));
    }

    [Theory]
    [InlineData(7)]
    [InlineData(333)]
    public void Batch_size_and_order_within_the_lateness_change_nothing(int batchSize)
    {
        var random = new Random(batchSize);
        Flow[] shuffled = [.. Flows.OrderBy(flow => flow.Start + random.NextInt64(Lateness))];

        AssertAsExpected(Detect(shuffled, batchSize));
    }

    [Fact]
    public void Closing_all_bins_at_the_end_changes_nothing() =>
        AssertAsExpected(Detect([.. Enumerable.Reverse(Flows)], FlowBatch.Capacity, advances: false));

    [Fact]
    public void An_empty_input_finishes_without_incidents() => Assert.Empty(Detect([], FlowBatch.Capacity));

    private static void AssertAsExpected(List<Incident> reports) =>
        Assert.Equal(ObjectContents.Of(Expected.Value), ObjectContents.Of(reports));

    private static List<Incident> Detect(Flow[] flows, int batchSize, string hocon = "", bool advances = true)
    {
        var reports = new List<Incident>();
        using var system = ActorSystem.Create("test", $"akka.loglevel = OFF\n{hocon}");
        using var pipeline = new Pipeline(system, ActorTestData.Settings, reports.Add);
        Watchdog.Run(() =>
        {
            foreach (var chunk in flows.Chunk(batchSize))
            {
                pipeline.Accept(ActorTestData.BatchOf(chunk));
                if (advances)
                {
                    pipeline.Advance(chunk[^1].Start - Lateness);
                }
            }

            pipeline.Finish();
        });
        return reports;
    }
}
