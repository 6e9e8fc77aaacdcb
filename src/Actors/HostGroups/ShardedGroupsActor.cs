using Akka.Actor;
using Anomaly.Actors.Detection;

namespace Anomaly.Actors.HostGroups;

/// <summary>Answers the sketch actor in place of local group actors, with the results of the sharded ones.</summary>
internal sealed class ShardedGroupsActor : ReceiveActor
{
    public ShardedGroupsActor(ShardedGroups groups) => ReceiveAsync<GroupRound>(async round =>
    {
        var reports = await Task.Run(() => groups.EvaluateAsync(round.Bins, round.SavesModels));
        Sender.Tell(new GroupResults(Range: 0, reports, Saved: null));
    });
}
