using Anomaly.Core;
using Anomaly.Detectors.Diagnosis.Rules;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>A fixed range of the hash groups, which one group actor owns.</summary>
internal sealed class HostGroupRange(int number, DetectionSettings settings) : IPersistent
{
    /// <summary>Enough to give each of up to 16 nodes a similar share.</summary>
    public const int Ranges = 32;
    public const int GroupsEach = GroupAssignment.Groups / Ranges;

    private DiagnosisRules _rules = new(settings);

    public int Number => number;

    public BinWidth Bin { get; } = settings.Bin;

    public IReadOnlyList<HostGroup> Groups { get; } =
        [.. Enumerable.Range(number * GroupsEach, GroupsEach).Select(group => new HostGroup(group, settings))];

    public bool HasLearned => Groups.Any(group => group.Baselines.BinsLearned > 0);

    public static int NumberOf(int group) => group / GroupsEach;

    public static HostGroupRange[] CreateAll(DetectionSettings settings) =>
        [.. Enumerable.Range(0, Ranges).Select(number => new HostGroupRange(number, settings))];

    /// <summary>Applies changed networks and limits.</summary>
    public void ApplySettings(DetectionSettings changed) => _rules = new DiagnosisRules(changed);

    /// <summary>Returns only the part of a bin that this range needs.</summary>
    public static GroupBin PartOf(GroupBin bin, int range) =>
        bin with { Samples = Array.FindAll(bin.Samples, sample => NumberOf(sample.Key.Group) == range) };

    public GroupReport Evaluate(GroupBin bin) =>
        GroupReport.Concat([.. Groups.Select(group => group.Evaluate(bin, _rules))]);

    public LargeBaselines CopyLargeBaselines() =>
        LargeBaselines.Concat([.. Groups.Select(group => group.CopyLargeBaselines(_rules))]);

    /// <summary>How many hosts have a baseline.</summary>
    public int CountHosts() => Groups.Sum(group => group.Baselines.CountHosts());

    /// <summary>Adds what the same range has learned from another part of the traffic.</summary>
    public void Add(HostGroupRange other)
    {
        foreach (var (group, theirs) in Groups.Zip(other.Groups))
        {
            var sums = theirs.Baselines.All.Select(each => (each.Key, each.Usual + group.Baselines[each.Key]));
            group.Baselines.Import(sums, Math.Max(group.Baselines.BinsLearned, theirs.Baselines.BinsLearned));
            group.Scanners.Import(theirs.Scanners);
        }
    }

    public void Persist(IArchive archive)
    {
        foreach (var group in Groups)
        {
            group.Persist(archive.Part($"group{group.Number}"));
        }
    }
}
