using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>An immutable copy of the baselines that are large enough to matter to the fast path.</summary>
/// <param name="byGroup">In the order of the groups.</param>
internal sealed class LargeBaselines(Dictionary<BaselineKey, Volume>[] byGroup, bool hasHistory)
{
    public static LargeBaselines Empty { get; } = new([], hasHistory: false);

    public bool HasHistory => hasHistory;

    public Dictionary<BaselineKey, Volume>[] ByGroup => byGroup;

    public static LargeBaselines Concat(IReadOnlyList<LargeBaselines> parts) =>
        new([.. parts.SelectMany(part => part.ByGroup)], parts.All(part => part.HasHistory));

    public static int GroupOf(in BaselineKey key) => key.View == GroupView.ToRegions
        ? GroupAssignment.OfRegion(key.Target.First)
        : GroupAssignment.OfBlock(key.Target.First);

    /// <summary>Zero for a baseline that was too small to be copied.</summary>
    public Volume BaselineOf(BaselineKey key) =>
        byGroup.Length > 0 ? byGroup[GroupOf(key)].GetValueOrDefault(key) : default;
}
