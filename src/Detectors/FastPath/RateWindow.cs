using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.FastPath;

/// <summary>
/// A window of event time in which a rate is measured. Arrival time would show a false spike whenever an exporter sends
/// a minute of records at once.
/// </summary>
internal readonly record struct RateWindow(long From, long To)
{
    private const long Longest = 10_000;
    private const long Short = 1000;
    private const long ShortestMeasurable = 400;

    /// <summary>
    /// The maximum of three noisy rates is too high, so the latest window is preferred by this factor.
    /// </summary>
    private const double LatestWindowBonus = 1.1;

    public long Length => To - From;

    /// <summary>
    /// Chooses the windows to check. A long one is more accurate, and a short one detects a flood sooner.
    /// </summary>
    /// <param name="incoming">At least one record.</param>
    /// <param name="isNewTarget">
    /// Whether the target has been tracked for under a second, so more records will follow.
    /// </param>
    public static RateWindow[] Candidates(ReadOnlySpan<IncomingRecord> incoming, bool isNewTarget)
    {
        var ends = new long[incoming.Length];
        for (var index = 0; index < ends.Length; index++)
        {
            ends[index] = incoming[index].End;
        }

        // Short records show the present. Long ones all overlap only where the earliest of them ends.
        Array.Sort(ends);
        var (fullest, mostPackets) = (default(RateWindow), -1.0);
        foreach (var end in (ReadOnlySpan<long>)[ends[^1], ends[ends.Length / 2], ends[0]])
        {
            var window = new RateWindow(end + 1 - Longest, end + 1);
            var packets =
                window.TalliesOf(incoming).Sum(tally => tally.Packets) * (window.To > ends[^1] ? LatestWindowBonus : 1);
            (fullest, mostPackets) = packets > mostPackets ? (window, packets) : (fullest, mostPackets);
        }

        fullest = fullest.ClippedTo(incoming);
        if (fullest.Length < ShortestMeasurable)
        {
            return isNewTarget ? [] : [fullest with { From = fullest.To - Short }];
        }

        return fullest.Length > 2 * Short ? [fullest, new RateWindow(ends[^1] + 1 - Short, ends[^1] + 1)] : [fullest];
    }

    /// <summary>The part of the records that lies in the window, by class.</summary>
    public Tally[] TalliesOf(ReadOnlySpan<IncomingRecord> incoming)
    {
        var tallies = new Tally[TrafficClasses.All.Count];
        foreach (ref readonly var each in incoming)
        {
            if (Overlaps(each.Start, each.End))
            {
                var packets = (double)Spread.Between(each.Packets, each.Start, each.End, From, To);
                var bytes = Spread.Between(each.Bytes, each.Start, each.End, From, To);
                var weight = each.Weight;
                tallies[(int)each.Class] += new Tally(
                    weight, weight * packets, weight * bytes, 1, packets / each.Sampling);
            }
        }

        return tallies;
    }

    public bool Overlaps(long start, long end) => start < To && end >= From;

    private RateWindow ClippedTo(ReadOnlySpan<IncomingRecord> incoming)
    {
        var (first, inside, instants) = (long.MaxValue, 0, 0);
        var starts = new HashSet<long>();
        foreach (ref readonly var each in incoming)
        {
            if (Overlaps(each.Start, each.End))
            {
                first = Math.Min(first, each.Start);
                inside++;
                instants += each.End == each.Start ? 1 : 0;
                starts.Add(each.Start);
            }
        }

        // Records without a duration represent the gaps between them, and n records enclose only n − 1 gaps.
        var gap = 2 * instants > inside && starts.Count > 1 ? (To - first) / (starts.Count - 1) : 0;
        return this with { From = Math.Max(From, first - gap) };
    }
}
