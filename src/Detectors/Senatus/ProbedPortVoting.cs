using Anomaly.Core;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Statistics;
using Anomaly.Detectors.Summaries;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Senatus;

/// <summary>
/// A second vote on destination ports, based on the groups' counts of all probes. A botnet's scan is only a few hundred
/// of a backbone's records, so the link's sample holds too few of them.
/// </summary>
internal sealed class ProbedPortVoting(SenatusOptions options) : IPersistent
{
    private readonly SlidingWindow<Histogram> _past = new(options.WindowBins - 1);

    public IEnumerable<Suspect> Vote(BinSketch bin)
    {
        var votes = _past.Count >= SenatusDetector.MinBins && bin.Groups.Ports.Length > 0
            ? SenatorVoting.Vote([.. _past, HistogramOf(bin)], flowsPerSeen: 1, options)
            : [];
        return votes.Select(vote => SuspectOf(ServiceOf(vote.Key), vote.Value));
    }

    public void Learn(BinSketch bin) => _past.Add(HistogramOf(bin));

    public void Persist(IArchive archive) => archive.KeepAll("past", _past);

    private static ulong ValueOf(ProbedPort port) =>
        ((ulong)(port.IsUdp ? IpProtocol.Udp : IpProtocol.Tcp) << 16) | port.Port;

    private static ServicePort ServiceOf(ulong value) => new((byte)(value >> 16), (ushort)value);

    private Suspect SuspectOf(ServicePort port, double score)
    {
        var vote = new Vote(SenatusDetector.Name, score, options.VoteThreshold);
        return Suspect.Probed(port, vote with { Evidence = [new Fact("senator", $"{port}")] });
    }

    private Histogram HistogramOf(BinSketch bin)
    {
        var tallest = bin.Groups.Ports.OrderByDescending(port => port.Flows).Take(options.BarsKept).ToArray();
        return new Histogram(
            Array.ConvertAll(tallest, ValueOf),
            Array.ConvertAll(tallest, port => (float)port.Flows),
            Ceiling: bin.Groups.Ports.Length > tallest.Length ? (float)tallest[^1].Flows : 0,
            SumOfSquares: bin.Groups.Ports.Sum(port => port.Flows * port.Flows));
    }
}
