using Anomaly.Core;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Inputs;

/// <summary>Measures the <see cref="InputProfile"/> over about the last hour, the present bin included.</summary>
/// <remarks>
/// TCP cannot send much data without ACKs. So if a large transfer has no record in the other direction, the input does
/// not show that direction. If it has only handshake flags, the exporter reports only the first packet's flags.
/// </remarks>
internal sealed class InputProfiler(BinWidth width) : IPersistent
{
    /// <summary>A transfer with this many sampled packets should also have sampled ACKs.</summary>
    private const int FewestTransferPackets = 8;

    private const int SurestPackets = 500;
    private const int SmallestDataPacket = 200;
    private const int TransfersPerBin = 32;

    /// <summary>Low, because the exporters of one partition may differ.</summary>
    private const double LeastFirstPacketShare = 0.2;

    /// <summary>
    /// A cap on the sources of lone SYNs per minute, so a forged flood does not mark the link as exposed for hours.
    /// </summary>
    private const int MostProbersPerMinute = 4;

    private readonly double _decay = 1 - (1.0 / Math.Max(2, width.BinsIn(TimeSpan.FromHours(1))));
    private Sums _sums = new();

    public InputProfile Profile => new()
    {
        // Add one unanswered transfer, so that a few transfers cannot prove that every reply is visible.
        ReplyShare = _sums.Transfers >= 1 ? _sums.Answered / (_sums.Transfers + 1) : null,
        Flags = _sums switch
        {
            { Flagged: < 1, Tcp: >= TransfersPerBin } => FlagMeaning.Absent,
            _ when _sums.HandshakeOnly > LeastFirstPacketShare * _sums.Transfers => FlagMeaning.FirstPacket,
            _ => FlagMeaning.Cumulative,
        },
        IsExposed = _sums.Probers > _sums.Minutes,
    };

    /// <summary>The transfers whose replies <see cref="Update"/> will ask for.</summary>
    public static SampledFlow[] LargestTransfers(SampledFlow[] sample) =>
    [
        .. Array.FindAll(sample, each => each.Flow.Protocol == IpProtocol.Tcp && !IsProbe(each) && IsTransfer(each))
            .OrderByDescending(each => each.Tally.SeenPackets)
            .DistinctBy(each => (each.Flow.Source, each.Flow.Destination))
            .Take(TransfersPerBin),
    ];

    public InputProfile Update(SampledFlow[] sample, Func<Flow, bool> isAnswered)
    {
        var minutes = width.Seconds / 60;
        var (tcp, flagged, probers) = (0, 0, new HashSet<Address>());
        foreach (ref readonly var each in sample.AsSpan())
        {
            if (each.Flow.Protocol != IpProtocol.Tcp)
            {
                continue;
            }

            tcp++;
            flagged += each.Flow.TcpFlags == TcpControl.None ? 0 : 1;
            if (IsProbe(each))
            {
                _ = probers.Count < MostProbersPerMinute * minutes && probers.Add(each.Flow.Source);
            }
        }

        var largest = LargestTransfers(sample);

        // Larger transfers are better evidence, but the weight is capped so that one cannot decide alone.
        static double WeightOf(SampledFlow transfer) =>
            Math.Pow(Math.Min(transfer.Tally.SeenPackets, SurestPackets), 2);
        double CountOf(Func<SampledFlow, bool> counts) =>
            largest.Length == 0 ? 0 : largest.Length * largest.Where(counts).Sum(WeightOf) / largest.Sum(WeightOf);
        _sums = new Sums
        {
            Transfers = (_decay * _sums.Transfers) + largest.Length,
            Answered = (_decay * _sums.Answered) + CountOf(each => isAnswered(each.Flow)),
            HandshakeOnly = (_decay * _sums.HandshakeOnly)
                + CountOf(each => each.Class is TrafficClass.Syn or TrafficClass.SynAck),
            Tcp = (_decay * _sums.Tcp) + tcp,
            Flagged = (_decay * _sums.Flagged) + flagged,
            Probers = (_decay * _sums.Probers) + Math.Min(probers.Count, MostProbersPerMinute * minutes),
            Minutes = (_decay * _sums.Minutes) + minutes,
        };
        return Profile;
    }

    public void Persist(IArchive archive) => _sums = archive.Keep("sums", _sums);

    private static bool IsProbe(in SampledFlow flow) =>
        flow is { IsProbe: true, Class: TrafficClass.Syn or TrafficClass.OddFlags };

    private static bool IsTransfer(in SampledFlow flow) =>
        flow.Tally.SeenPackets >= FewestTransferPackets * flow.Tally.SeenFlows
        && flow.Tally.BytesPerPacket >= SmallestDataPacket;

    private sealed record Sums
    {
        public double Transfers { get; init; }

        public double Answered { get; init; }

        public double HandshakeOnly { get; init; }

        public double Tcp { get; init; }

        public double Flagged { get; init; }

        public double Probers { get; init; }

        public double Minutes { get; init; }
    }
}
