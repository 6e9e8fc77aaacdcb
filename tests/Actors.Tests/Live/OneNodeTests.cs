using Akka.Actor;
using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;
using Anomaly.Core;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.HostGroups;
using static Anomaly.Actors.Tests.Live.TestCluster;

namespace Anomaly.Actors.Tests.Live;

public sealed class OneNodeTests : IDisposable
{
    private readonly TestCluster _cluster = new();
    private readonly Node _node;

    public OneNodeTests() => _node = _cluster.Join();

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task Bins_that_lack_input_are_marked_and_late_records_are_counted()
    {
        for (var minute = 0; minute < 9; minute++)
        {
            _cluster.GoToMinute(minute);
            Assert.True(_node.Send());
            _node.Detection.NoteLoss(minute == 4 ? 3 : 0.1);
            Until(() => _cluster.Bins.Count == Math.Max(0, minute - 1));
        }

        Assert.True(_node.Send(time: StartTime));
        await StopAsync();

        // Bin 0 began before the node started, bins 3 and 4 overlap the loss, and the last two were still open.
        bool[] complete = [false, true, true, false, false, true, true, false, false];
        Assert.Equal(complete, _cluster.Bins.Select(bin => bin.IsComplete));
        Assert.Equal((10, 0), (_node.Detection.LateFlows["all"], _node.Detection.Uncollected));
        Assert.Equal(
            26, PartitionModels.Restore("all", ActorTestData.Settings, _cluster.Snapshots.Last()).WarmUp.BinsLeft);
        Assert.Equal(HostGroupRange.Ranges, _cluster.RangeSnapshots.Count);
    }

    [Fact]
    public async Task A_partition_that_stalls_causes_counted_drops_instead_of_a_queue()
    {
        const int Minutes = 1100;
        _cluster.AcceptsBins.Reset();
        var refused = 0;
        for (var minute = 0; minute < Minutes; minute++)
        {
            _cluster.GoToMinute(minute);
            refused += _node.Send() ? 0 : 10;
            Until(() => minute < 2 || !_cluster.Bins.IsEmpty);
            Thread.Sleep(1);
        }

        _cluster.AcceptsBins.Set();
        await StopAsync();

        // On a busy machine the feed refuses batches too, and then scales up the ones that follow.
        var mostInBin = refused > 0 ? 10 : long.MaxValue;
        var evaluated = _cluster.Bins.Sum(bin => Math.Min(mostInBin, (long)Math.Round(bin.Total.Flows * 60)));
        Assert.True(_node.Detection.Uncollected + refused > 0);
        Assert.Equal(10 * Minutes, evaluated + _node.Detection.Uncollected + refused);
    }

    [Fact]
    public void A_flood_is_reported_by_the_fast_path_and_ends_though_no_flow_follows()
    {
        var flood = ActorTestData.Flood(1000)
            .Select(flow => flow with { Start = StartTime + flow.Start, End = StartTime + flow.Start });

        _node.Detection.TryAccept("all", ActorTestData.BatchOf(flood));
        _cluster.GoToMinute(1.0 / 60);
        Until(() => _cluster.Incidents.Count == 1);
        _cluster.GoToMinute(20);
        Until(() => _cluster.Incidents.Count == 2);

        Assert.Equal([IncidentState.Active, IncidentState.Ended], _cluster.Incidents.Select(each => each.State));
        Assert.Single(_cluster.Incidents.DistinctBy(incident => incident.Id));
    }

    [Fact]
    public async Task While_memory_is_short_flows_are_refused_but_reach_the_fast_path()
    {
        var flood = ActorTestData.Flood(1000)
            .Select(flow => flow with { Start = StartTime + flow.Start, End = StartTime + flow.Start });
        _node.Detection.IsMemoryShort = true;

        Assert.False(_node.Detection.TryAccept("all", ActorTestData.BatchOf(flood)));

        _cluster.GoToMinute(1.0 / 60);
        Until(() => _cluster.Incidents.Count == 1);
        await StopAsync();
        Assert.Empty(_cluster.Bins);
    }

    [Fact]
    public async Task A_partition_that_does_not_evaluate_refuses_more_samples_instead_of_queueing_them()
    {
        var loading = new TaskCompletionSource();
        _cluster.LoadsAfter = loading.Task;
        var partitions = _node.StartPartitions(_ => Props.Empty);

        var receipts = Enumerable.Range(0, LivePartitionActor.MaxWaiting + 1)
            .Select(time => partitions.Ask<Receipt>(new SampleBatchMessage("all", new SampleBatch(time, []))))
            .ToArray();

        Assert.False((await receipts[^1]).IsTaken);
        loading.SetResult();
        Assert.All(await Task.WhenAll(receipts[..^1]), receipt => Assert.True(receipt.IsTaken));
    }

    [Fact]
    public void Models_that_began_without_the_store_are_never_saved_and_give_way_to_the_stored_ones()
    {
        var store = new TaskCompletionSource();
        _cluster.StoreIsBack = store.Task;
        for (var minute = 0; minute < 9; minute++)
        {
            _cluster.GoToMinute(minute);
            _node.Send();
            Until(() => _cluster.Bins.Count == Math.Max(0, minute - 1));
        }

        _cluster.StoreIsBack = null;
        store.SetResult();
        Until(() =>
        {
            _node.Detection.Wake("all");
            return _cluster.Loads == 2;
        });

        Assert.Empty(_cluster.Snapshots);
    }

    private async Task StopAsync()
    {
        await _node.Detection.FinishAsync();
        await _node.LeaveAsync();
    }
}
