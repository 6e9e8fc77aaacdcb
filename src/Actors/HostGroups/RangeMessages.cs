using System.Globalization;
using Anomaly.Actors.Nodes;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.HostGroups;

/// <summary>Identifies one range of the host groups of a partition.</summary>
internal readonly record struct RangeId(string Partition, int Number)
{
    public static RangeId Parse(string text)
    {
        var separator = text.IndexOf(':', StringComparison.Ordinal);
        return new RangeId(text[(separator + 1)..], int.Parse(text[..separator], CultureInfo.InvariantCulture));
    }

    public override string ToString() => $"{Number}:{Partition}";
}

/// <summary>The closed bins of one round, and the nodes that have records of them.</summary>
/// <param name="From">The start of the first bin, in milliseconds since 1970.</param>
/// <param name="Until">The end of the last bin.</param>
internal sealed record RoundSources(long From, long Until, string[] Members)
{
    public bool IsSameRound(RoundSources? other) =>
        (From, Until) == (other?.From, other?.Until) && Members.SequenceEqual(other!.Members);
}

internal interface IRangeMessage : IEntityMessage
{
    RangeId Range { get; }

    string IEntityMessage.EntityId => Range.ToString();
}

/// <summary>Starts the range if it is not running on any node.</summary>
internal sealed record WakeRange(RangeId Range) : IRangeMessage;

/// <summary>Tells a range to fetch its records of a round. The reply is <see cref="RecordsGathered"/>.</summary>
/// <param name="Transfers">Those whose replies would be among its records.</param>
internal sealed record GatherRecords(RangeId Range, RoundSources Sources, AddressPair[] Transfers) : IRangeMessage;

/// <param name="IsWhole">False if a node did not deliver its records.</param>
internal sealed record RecordsGathered(AddressPair[] Answered, bool IsWhole) : INodeMessage;

/// <summary>
/// Tells a range to evaluate a round, unless it has just done so. The reply is <see cref="RangeReports"/> on the same
/// node, and otherwise one <see cref="RangeReportsPart"/>.
/// </summary>
/// <param name="Bins">Without records.</param>
internal sealed record EvaluateRange(RangeId Range, RoundSources Sources, GroupBin[] Bins, bool SavesModels, int Part)
    : IRangeMessage;

/// <summary>What a range has found in each bin of a round.</summary>
/// <param name="Baselines">Those of each report, which a serialized report leaves out.</param>
internal sealed record RangeReports(GroupReport[] Reports, LargeBaselines?[] Baselines)
{
    public GroupReport[] Joined() => [.. Reports.Zip(Baselines, (report, large) => report with { Baselines = large })];
}

/// <summary>A part of the serialized <see cref="RangeReports"/>, which may be too large for one message.</summary>
/// <param name="Hash">Of the whole, so that parts from before and after a range has moved are never joined.</param>
internal sealed record RangeReportsPart(byte[] Bytes, ulong Hash, bool IsLast) : INodeMessage;

/// <summary>Asks a node for a range's records of a round. The reply is <see cref="GroupRecordsPart"/>.</summary>
/// <param name="Skip">How many samples the range already has.</param>
internal sealed record FetchGroupRecords(RangeId Range, long From, long Until, int Skip) : INodeMessage;

/// <param name="Samples">Null if the node no longer has all of those bins.</param>
internal sealed record GroupRecordsPart(GroupSample[]? Samples, bool IsLast) : INodeMessage;
