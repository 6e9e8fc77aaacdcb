using Anomaly.Actors.Nodes;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.HostGroups;

/// <summary>One range's records of a round, merged from all nodes.</summary>
/// <param name="IsWhole">False if a node did not deliver its records.</param>
internal sealed record RangeRecords(RoundSources Sources, GroupSample[] Samples, bool IsWhole);

/// <summary>Fetches a range's records directly from the nodes that received them.</summary>
internal sealed class RangeRecordFetcher(RangeId range, IServiceNode node)
{
    /// <summary>A busy node gets another chance. A node that is known to be unreachable fails at once.</summary>
    private const int Attempts = 3;

    public async Task<RangeRecords> FetchAsync(RoundSources sources)
    {
        var parts = await Task.WhenAll(sources.Members.Select(member => FetchFromAsync(member, sources)));
        var merged = GroupSample.Merge(parts.SelectMany(samples => samples ?? []));
        return new RangeRecords(sources, merged, IsWhole: !parts.Contains(null));
    }

    private async Task<List<GroupSample>?> FetchFromAsync(string member, RoundSources sources)
    {
        var samples = new List<GroupSample>();
        for (var failures = 0; failures < Attempts;)
        {
            var request = new FetchGroupRecords(range, sources.From, sources.Until, Skip: samples.Count);
            if (await node.AskAsync<GroupRecordsPart>(member, request) is not { } part)
            {
                failures++;
                continue;
            }

            samples.AddRange(part.Samples ?? []);
            if (part.IsLast)
            {
                return part.Samples is null ? null : samples;
            }
        }

        return null;
    }
}
