using Anomaly.Detectors.Diagnosis.Rules;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>A fixed range of the hash groups, which one group actor owns.</summary>
internal sealed class HostGroupRange(int number, DetectionSettings settings) : IPersistent
{
    public const int Ranges = 8;
    public const int GroupsEach = GroupAssignment.Groups / Ranges;

    private DiagnosisRules _rules = new(settings);

    public int Number => number;

    public IReadOnlyList<HostGroup> Groups { get; } =
        [.. Enumerable.Range(number * GroupsEach, GroupsEach).Select(group => new HostGroup(group, settings))];

    public static HostGroupRange[] CreateAll(DetectionSettings settings) =>
        [.. Enumerable.Range(0, Ranges).Select(number => new HostGroupRange(number, settings))];

    /// <summary>Applies changed networks and limits.</summary>
    public void ApplySettings(DetectionSettings changed) => _rules = new DiagnosisRules(changed);

    /// <summary>Returns only the part of a bin that this range needs.</summary>
    public static GroupBin PartOf(GroupBin bin, int range) =>
        bin with { Samples = Array.FindAll(bin.Samples, sample => sample.Key.Group / GroupsEach == range) };

    public GroupReport Evaluate(GroupBin bin) =>
        GroupReport.Concat([.. Groups.Select(group => group.Evaluate(bin, _rules))]);

    public LargeBaselines CopyLargeBaselines() =>
        LargeBaselines.Concat([.. Groups.Select(group => group.CopyLargeBaselines(_rules))]);

    public void Persist(IArchive archive)
    {
        foreach (var group in Groups)
        {
            group.Persist(archive.Part($"group{group.Number}"));
        }
    }
}
