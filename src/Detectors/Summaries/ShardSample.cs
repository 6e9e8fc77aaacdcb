using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>One flow record in a <see cref="PrioritySample"/>.</summary>
/// <param name="Copies">How many identical records there were.</param>
/// <param name="Weight">The <see cref="FlowBatch.Weight"/> of the batch that the flow came in.</param>
public record struct SampleEntry(Flow Flow, double Size, double Priority, int Copies, float Weight);

/// <summary>A closed <see cref="PrioritySample"/>.</summary>
/// <param name="Entries">In order of descending priority, which depends only on the flows.</param>
/// <param name="Threshold">The highest priority that was left out.</param>
public sealed record ShardSample(SampleEntry[] Entries, double Threshold)
{
    /// <summary>
    /// Merges two samples exactly: a flow with one of the highest priorities overall is also in its own sample.
    /// </summary>
    internal ShardSample Merge(ShardSample other, int capacity)
    {
        var merged = new SampleEntry[Math.Min(capacity, Entries.Length + other.Entries.Length)];
        var (mine, theirs, count) = (0, 0, 0);
        while (count < merged.Length && (mine < Entries.Length || theirs < other.Entries.Length))
        {
            merged[count++] = PriorityAt(mine).CompareTo(other.PriorityAt(theirs)) switch
            {
                > 0 => Entries[mine++],
                < 0 => other.Entries[theirs++],
                _ => Entries[mine] with { Copies = Entries[mine++].Copies + other.Entries[theirs++].Copies },
            };
        }

        double[] leftOut = [Threshold, other.Threshold, PriorityAt(mine), other.PriorityAt(theirs)];
        Array.Resize(ref merged, count);
        return new ShardSample(merged, leftOut.Max());
    }

    internal void Weigh(long binStart, long binEnd, Span<SampledFlow> flows)
    {
        for (var index = 0; index < Entries.Length; index++)
        {
            ref readonly var entry = ref Entries[index];
            var inverseProbability = entry.Weight * Math.Max(1, Threshold / entry.Size);
            flows[index] = SampledFlow.Of(entry.Flow, binStart, binEnd, entry.Copies, inverseProbability);
        }
    }

    private double PriorityAt(int index) => index < Entries.Length ? Entries[index].Priority : 0;
}
