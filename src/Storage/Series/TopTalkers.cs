using Anomaly.Core;

namespace Anomaly.Storage.Series;

internal enum TalkerMeasure
{
    Bits,
    Packets,
    Flows,
}

/// <summary>Mean rates over several bins. A talker counts as zero in a bin whose lists do not include it.</summary>
/// <param name="Since">The start of the first bin; null if there is none.</param>
internal sealed record TopTalkers(
    string Partition,
    DateTime? Since,
    DateTime? Until,
    IReadOnlyList<Talker> Sources,
    IReadOnlyList<Talker> Targets,
    IReadOnlyList<Talker> Ports)
{
    public static TopTalkers Of(string partition, IReadOnlyList<BinTalkers> bins, TalkerMeasure measure, int count)
    {
        if (bins.Count == 0)
        {
            return new TopTalkers(partition, null, null, [], [], []);
        }

        return new TopTalkers(
            partition,
            DateTimeOffset.FromUnixTimeMilliseconds(bins.Min(bin => bin.Start)).UtcDateTime,
            DateTimeOffset.FromUnixTimeMilliseconds(bins.Max(bin => bin.End)).UtcDateTime,
            TopOf(lists => lists.Sources),
            TopOf(lists => lists.Targets),
            TopOf(lists => lists.Ports));

        List<Talker> TopOf(Func<TalkerLists, IReadOnlyList<Talker>> listOf) =>
        [
            .. bins.SelectMany(bin => listOf(bin.Lists))
                .GroupBy(talker => talker.Name, talker => talker.Rates)
                .Select(own => new Talker(own.Key, MeanOf([.. own], bins.Count)))
                .OrderByDescending(talker => RateOf(talker.Rates, measure))
                .ThenBy(talker => talker.Name, StringComparer.Ordinal)
                .Take(count),
        ];
    }

    private static Rates MeanOf(List<Rates> rates, int bins) => new(
        rates.Sum(each => each.Bits) / bins,
        rates.Sum(each => each.Packets) / bins,
        rates.Sum(each => each.Flows) / bins);

    private static double RateOf(Rates rates, TalkerMeasure measure) => measure switch
    {
        TalkerMeasure.Bits => rates.Bits,
        TalkerMeasure.Packets => rates.Packets,
        _ => rates.Flows,
    };
}
