using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>The two ends of a transfer in one bin, whose reply is looked for.</summary>
internal readonly record struct AddressPair(long BinStart, Address Source, Address Destination)
{
    /// <summary>The group that has the records to the source.</summary>
    public int GroupOfReply() => GroupAssignment.OfBlock(Source);

    public bool IsAnsweredIn(IEnumerable<GroupSample> groups)
    {
        var key = (GroupOfReply(), GroupView.ToHosts, BinStart);
        var sample = groups.FirstOrDefault(each => (each.Key.Group, each.Key.View, each.Key.Start) == key);
        for (var row = 0; row < sample?.Records.Count; row++)
        {
            ref readonly var record = ref sample.Records[row];
            if (record.Flow.Source == Destination && record.Flow.Destination == Source)
            {
                return true;
            }
        }

        return false;
    }
}
