using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;

namespace Anomaly.Actors.Tests;

#pragma warning disable CS0618 // This test is written as a program against the release would be.
public sealed class CompatibilityTests
{
    [Fact]
    public async Task The_released_node_and_partition_host_still_run_a_partition()
    {
        var (node, home, verdicts) = (new LoneNode(), new Home(), new List<string>());
        node.Switchboard.Hear<VerdictNews>(news => verdicts.Add(news.Incident));
        var detection = new LiveDetection(node, ActorTestData.Settings, new LiveOptions(), home, TimeProvider.System);

        detection.Wake("all");
        node.Tell(node.Name, new VerdictNews("a"));

        Assert.Equal("all", await home.Loaded.Task.WaitAsync(TimeSpan.FromMinutes(1)));
        Assert.Equal(["a"], verdicts);
        await node.LeaveAsync();
    }

    private sealed class Home : IPartitionHome
    {
        public TaskCompletionSource<string> Loaded { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task<LoadedModels> LoadAsync(string partition)
        {
            Loaded.SetResult(partition);
            return Task.FromResult(new LoadedModels(new PartitionModels(partition, ActorTestData.Settings)));
        }

        public Task FlushAsync() => Task.CompletedTask;

        public void Failed(Exception cause) => Loaded.TrySetException(cause);

        public void Found(Incident incident)
        {
        }

        public void Closed(BinReport bin)
        {
        }

        public void Progressed(string partition, int warmUpBinsLeft)
        {
        }

        public void Save(string partition, Snapshot snapshot)
        {
        }

        public void Left(string partition)
        {
        }
    }
}
