using Anomaly.Core;
using Anomaly.Detectors.Admire.Labels;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Admire.Traces;

/// <summary>A short recording with all its flows. The paper evaluates it as a whole, not bin by bin.</summary>
public sealed class Trace
{
    /// <param name="flows">What lies outside the trace's time is left out.</param>
    /// <param name="packetFloor">Only a source with more observed packets than this is labelled and reported.</param>
    public Trace(IEnumerable<Flow> flows, long start, TimeSpan length, BinWidth width, int packetFloor)
    {
        Start = start;
        End = start + (width.BinsIn(length) * width.Milliseconds);
        Flows = [.. flows.Where(flow => flow.Start < End && flow.End >= start)];
        Bins = Cut(width);

        var bySource = Flows.Select(flow => Within(flow, Start, End)).ToLookup(flow => flow.Flow.Source);
        Sources = bySource.Count;
        Labels = bySource
            .Where(sent => sent.Sum(flow => flow.Tally.SeenPackets) > packetFloor)
            .ToDictionary(sent => sent.Key, LabelOf);
        Senders = Array.ConvertAll(Bins, SendersIn);
    }

    /// <summary>The number of distinct sources, including those below the packet floor.</summary>
    public int Sources { get; }

    /// <summary>The label of each source above the packet floor.</summary>
    public IReadOnlyDictionary<Address, HostLabel> Labels { get; }

    /// <summary>The flows that were running in each bin.</summary>
    public IReadOnlyList<IReadOnlyList<Flow>> FlowsByBin =>
        Array.ConvertAll(Bins, bin => Array.ConvertAll(bin, flow => flow.Flow));

    internal long Start { get; }

    internal long End { get; }

    internal Flow[] Flows { get; }

    internal SampledFlow[][] Bins { get; }

    /// <summary>For each bin, the sources above the floor that sent in it.</summary>
    internal Address[][] Senders { get; }

    internal SampledFlow[][] Cut(BinWidth width)
    {
        var count = width.BinsIn(TimeSpan.FromMilliseconds(End - Start));
        var bins = Enumerable.Range(0, count).Select(_ => new List<SampledFlow>()).ToArray();
        foreach (var flow in Flows)
        {
            var last = Math.Min(count - 1, width.BinOf(flow.End - Start));
            for (var bin = width.BinOf(Math.Max(0, flow.Start - Start)); bin <= last; bin++)
            {
                var part = Within(flow, Start + width.StartOf(bin), Start + width.EndOf(bin));
                if (part.Tally.Packets > 0)
                {
                    bins[bin].Add(part);
                }
            }
        }

        return Array.ConvertAll(bins, bin => bin.ToArray());
    }

    internal Address[] SendersIn(SampledFlow[] bin) =>
        [.. bin.Select(flow => flow.Flow.Source).Where(Labels.ContainsKey).Distinct()];

    private static SampledFlow Within(in Flow flow, long from, long to) =>
        SampledFlow.Of(flow, from, to, copies: 1, inverseProbability: 1);

    private static HostLabel LabelOf(IEnumerable<SampledFlow> sent)
    {
        var profile = new HostTrafficProfile();
        foreach (var flow in sent)
        {
            profile.Add(flow);
        }

        return HostLabelRules.LabelOf(profile);
    }
}
