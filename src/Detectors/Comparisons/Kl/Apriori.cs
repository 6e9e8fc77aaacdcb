using Anomaly.Core;

namespace Anomaly.Detectors.Baselines.Kl;

/// <summary>Values that many flows have in common.</summary>
/// <param name="Items">In the order of <see cref="FlowField"/>.</param>
public sealed record ItemSet(IReadOnlyList<FieldValue> Items, IReadOnlyList<Flow> Flows)
{
    /// <summary>Null when the flows differ in that field.</summary>
    public FieldValue? Of(FlowField field) =>
        Items.Where(item => item.Field == field).Cast<FieldValue?>().FirstOrDefault();
}

/// <summary>Summarizes the flows of a <see cref="KlAlarm"/> by frequent item-set mining.</summary>
public static class Apriori
{
    private static readonly FlowField[] Fields = Enum.GetValues<FlowField>();

    /// <summary>The sets with at least <paramref name="support"/> flows that are part of no larger such set.</summary>
    public static IReadOnlyList<ItemSet> MaximalSets(IReadOnlyList<Flow> flows, int support)
    {
        var maximal = new List<ItemSet>();
        var level = Extensions(new ItemSet([], flows), support).ToList();
        while (level.Count > 0)
        {
            // Only a frequent set can be part of a frequent set, so each level grows from the one before.
            var next = level.SelectMany(set => Extensions(set, support)).ToList();
            maximal.AddRange(level.Where(set => !next.Exists(larger => set.Items.All(larger.Items.Contains))));
            level = next;
        }

        return [.. maximal.OrderByDescending(set => set.Flows.Count)];
    }

    private static IEnumerable<ItemSet> Extensions(ItemSet set, int support) => Fields
        .Where(field => set.Items.Count == 0 || field > set.Items[^1].Field)
        .SelectMany(field => set.Flows.GroupBy(flow => FieldValue.Of(flow, field)))
        .Where(flows => flows.Count() >= support)
        .Select(flows => new ItemSet([.. set.Items, flows.Key], [.. flows]));
}
