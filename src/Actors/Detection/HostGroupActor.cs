using Akka.Actor;
using Anomaly.Actors.Snapshots;
using Anomaly.Detectors;
using Anomaly.Detectors.HostGroups;

namespace Anomaly.Actors.Detection;

/// <summary>The part of a round's bins that belongs to one range of groups.</summary>
/// <param name="OwnsRecords">True if nothing else refers to the records, so their memory can be reused.</param>
internal sealed record GroupRound(GroupBin[] Bins, bool SavesModels, bool OwnsRecords);

/// <summary>What one range of groups has found in each bin of a round.</summary>
internal sealed record GroupResults(int Range, GroupReport[] ReportsByBin, Snapshot? Saved);

/// <summary>Owns the hosts and prefixes of one range of hash groups, and answers each round exactly once.</summary>
internal sealed class HostGroupActor : ReceiveActor
{
    public HostGroupActor(HostGroupRange range)
    {
        Receive<GroupRound>(round =>
        {
            var reports = Array.ConvertAll(round.Bins, range.Evaluate);
            Array.ForEach(round.OwnsRecords ? round.Bins : [], bin => bin.Release());
            Sender.Tell(
                new GroupResults(range.Number, reports, round.SavesModels ? PartitionModels.Save(range) : null));
        });
        Receive<DetectionSettings>(range.ApplySettings);
    }
}
