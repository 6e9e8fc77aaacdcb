using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Alarms;

/// <summary>
/// Some seconds of event time in which to measure a rate. Measuring by arrival would turn an exporter's habit of
/// sending a minute's records at once into a spike.
/// </summary>
internal readonly record struct Moment(long From, long To)
{
    private const long Longest = 10_000;
    private const long Short = 1000;
    private const long ShortestToTell = 400;

    /// <summary>The highest of three noisy measures is too high, so the latest is preferred by this factor.</summary>
    private const double ClearlyMore = 1.1;

    public long Length => To - From;

    /// <summary>A long moment measures well, and a short one shows the start of a flood sooner.</summary>
    /// <param name="incoming">At least one.</param>
    /// <param name="isYoung">Whether the target has been busy for under a second, so that more is sure to come.</param>
    public static Moment[] Among(ReadOnlySpan<Arrival> incoming, bool isYoung)
    {
        var ends = new long[incoming.Length];
        for (var index = 0; index < ends.Length; index++)
        {
            ends[index] = incoming[index].End;
        }

        // Short records show the present. Long ones all overlap only where the earliest of them ends.
        Array.Sort(ends);
        var (fullest, mostPackets) = (default(Moment), -1.0);
        foreach (var end in (ReadOnlySpan<long>)[ends[^1], ends[ends.Length / 2], ends[0]])
        {
            var moment = new Moment(end + 1 - Longest, end + 1);
            var packets = moment.VolumeOf(incoming).Packets * (moment.To > ends[^1] ? ClearlyMore : 1);
            (fullest, mostPackets) = packets > mostPackets ? (moment, packets) : (fullest, mostPackets);
        }

        fullest = fullest.ClippedTo(incoming);
        if (fullest.Length < ShortestToTell)
        {
            return isYoung ? [] : [fullest with { From = fullest.To - Short }];
        }

        return fullest.Length > 2 * Short ? [fullest, new Moment(ends[^1] + 1 - Short, ends[^1] + 1)] : [fullest];
    }

    /// <summary>
    /// The moment's traffic as if it went on for a whole bin, which learned levels can be compared with.
    /// </summary>
    public BinSketch AsBin(Watch watch, BinWidth width, Volume usualLink)
    {
        var (sample, targets) = (new List<SampledFlow>(watch.Count), new Dictionary<TrafficKey, Tally>());
        var total = default(Volume);
        foreach (ref readonly var held in watch.Records)
        {
            if (Overlaps(held.Glimpse.Flow.Start, held.Glimpse.Flow.End))
            {
                var flow = Stretched(held.Glimpse, width);
                sample.Add(flow);
                total += flow.Tally.Volume;
                if (watch.Target.Contains(flow.Flow.Destination))
                {
                    var key = new TrafficKey(watch.Target, flow.Shape);
                    CollectionsMarshal.GetValueRefOrAddDefault(targets, key, out _) += flow.Tally;
                }
            }
        }

        return BinSketch.Empty with
        {
            Start = To - width.Milliseconds,
            End = To,
            Sample = [.. sample],
            Link = new LinkLevel(total, usualLink, Step: 0),
            Targets = targets,
        };
    }

    /// <summary>The part of the records that lies in the moment.</summary>
    public Volume VolumeOf(ReadOnlySpan<Arrival> incoming, bool withSessions = true)
    {
        var volume = default(Volume);
        foreach (ref readonly var each in incoming)
        {
            if (Overlaps(each.Start, each.End) && (withSessions || !each.IsSession))
            {
                var packets = Spread.Between(each.Packets, each.Start, each.End, From, To);
                var bytes = Spread.Between(each.Bytes, each.Start, each.End, From, To);
                volume += new Volume(1, packets, bytes) * each.Weight;
            }
        }

        return volume;
    }

    private bool Overlaps(long start, long end) => start < To && end >= From;

    private Moment ClippedTo(ReadOnlySpan<Arrival> incoming)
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

        // Instants stand for the gaps between them, and n of them enclose only n − 1 gaps.
        var gap = 2 * instants > inside && starts.Count > 1 ? (To - first) / (starts.Count - 1) : 0;
        return this with { From = Math.Max(From, first - gap) };
    }

    private SampledFlow Stretched(in Glimpse glimpse, BinWidth width)
    {
        var flow = glimpse.Flow;
        var tally = SampledFlow.Of(flow, From, To, copies: 1, glimpse.Weight).Tally;
        var stretch = (double)width.Milliseconds / Length;

        // A flow that outlasts the moment would not be followed by as many others in the rest of the bin.
        var flowStretch = Math.Max(1, (double)width.Milliseconds / Math.Max(Length, flow.End - flow.Start));
        var stretched = tally with
        {
            Flows = tally.Flows * flowStretch,
            Packets = tally.Packets * stretch,
            Bytes = tally.Bytes * stretch,
        };
        return new SampledFlow(flow, stretched, opens: true);
    }
}
