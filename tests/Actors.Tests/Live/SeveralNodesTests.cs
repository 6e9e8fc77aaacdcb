using Anomaly.Actors.Live;
using static Anomaly.Actors.Tests.Live.TestCluster;

namespace Anomaly.Actors.Tests.Live;

public sealed class SeveralNodesTests : IDisposable
{
    private readonly TestCluster _cluster = new()
    {
        Options = new LiveOptions { LaggingNodeTimeout = TimeSpan.FromSeconds(2) },
    };

    private readonly Node[] _nodes;

    public SeveralNodesTests() => _nodes = [_cluster.Join(), _cluster.Join(), _cluster.Join()];

    private IEnumerable<(int Records, bool IsComplete)> Bins =>
        _cluster.Bins.Select(bin => ((int)Math.Round(bin.Total.Flows * 60), bin.IsComplete));

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public void A_bin_waits_for_every_node_even_one_without_flows()
    {
        Play(0, 4, _nodes[..2]);

        Assert.Equal([(20, false), (20, true)], Bins);
    }

    [Fact]
    public async Task A_node_that_leaves_gives_its_open_bins_to_one_that_stays()
    {
        Play(0, 4, _nodes);
        await _nodes[2].Detection.FinishAsync();
        _cluster.Remove(_nodes[2]);
        Play(4, 8, _nodes[..2]);

        Assert.Equal([(30, false), (30, true), (30, false), (30, false), (20, false), (20, true)], Bins);
        Assert.Equal(0, _nodes.Sum(node => node.Detection.Uncollected));
    }

    [Fact]
    public void A_node_that_crashes_leaves_its_bins_marked()
    {
        Play(0, 4, _nodes);
        _cluster.Remove(_nodes[2]);
        Play(4, 8, _nodes[..2]);

        Assert.Equal([(30, false), (30, true), (20, false), (20, false), (20, false), (20, true)], Bins);
    }

    [Fact]
    public void A_node_that_does_not_answer_is_left_behind_counts_its_loss_and_is_waited_for_again()
    {
        Play(0, 4, _nodes);
        _nodes[2].IsResponding = false;
        Play(4, 6, _nodes);
        _nodes[2].IsResponding = true;
        Play(6, 7, _nodes);
        Thread.Sleep(300);
        Play(7, 9, _nodes);

        Assert.Equal([(30, true), (20, false), (20, false)], Bins.Skip(1).Take(3));
        Assert.Equal((30, true), Bins.Last());
        Until(() => Bins.Sum(bin => bin.Records) + _nodes[2].Detection.Uncollected == 7 * 30);
    }

    [Fact]
    public void A_loss_at_one_node_marks_the_bin_even_if_nothing_else_of_it_came_there()
    {
        Play(0, 3, _nodes);
        Play(3, 5, _nodes[..2]);
        _nodes[2].Detection.NoteLoss(30);
        Play(5, 8, _nodes[..2]);

        Assert.Equal([false, true, true, false, false, true], Bins.Select(bin => bin.IsComplete));
    }

    private void Play(int from, int until, Node[] senders)
    {
        for (var minute = from; minute < until; minute++)
        {
            _cluster.GoToMinute(minute);
            Array.ForEach(senders, node => node.Send());
            Until(() => _cluster.Bins.Count == Math.Max(0, minute - 1));
        }
    }
}
