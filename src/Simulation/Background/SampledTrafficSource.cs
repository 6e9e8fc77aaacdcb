namespace Anomaly.Simulation;

/// <summary>
/// A traffic source after packet sampling. Only conversations with a sampled packet are generated, so a record costs
/// the same CPU time at 1:4096 as at 1:1.
/// </summary>
/// <remarks>
/// The probability of each conversation size is multiplied by the probability that at least one of its packets is
/// sampled. Sizes are drawn from that weighted distribution, and the number of conversations from a Poisson
/// distribution whose mean is reduced by the same factors.
/// </remarks>
internal sealed class SampledTrafficSource
{
    private const int TrialConversations = 1500;

    private readonly long[] _packets;
    private readonly double[] _seenProbability;
    private readonly double[] _cumulativeSeen;

    public SampledTrafficSource(ITrafficSource source, LinkOptions link)
    {
        Source = source;
        var sampler = new PacketSampler(link.Sampling);
        var classes = source.Profile.Sizes.Classes().ToArray();
        _packets = [.. classes.Select(size => size.Packets)];
        _seenProbability = [.. _packets.Select(sampler.SeenProbability)];
        _cumulativeSeen = new double[classes.Length];
        for (var size = 0; size < classes.Length; size++)
        {
            SeenShare += classes[size].Probability * _seenProbability[size];
            PacketsPerConversation += classes[size].Probability * _packets[size] * source.Profile.Connections;
            _cumulativeSeen[size] = SeenShare;
        }

        RecordsPerConversation = SeenShare * MeasureRecordsPerSeenConversation(link);
    }

    public ITrafficSource Source { get; }

    /// <summary>The mean over all real conversations, seen or not.</summary>
    public double RecordsPerConversation { get; }

    public double PacketsPerConversation { get; }

    private double SeenShare { get; }

    /// <summary>Simulates about the given number of real conversations that begin during the period.</summary>
    public void Emit(Period period, double conversations, SimulatedExporter exporter, Prng random)
    {
        for (var left = random.Poisson(conversations * SeenShare); left > 0; left--)
        {
            EmitSeen(period.Start + random.Below((int)period.Length), exporter, random);
        }
    }

    private void EmitSeen(long start, SimulatedExporter exporter, Prng random)
    {
        var position = _cumulativeSeen.AsSpan().BinarySearch(random.Unit() * SeenShare);
        var size = position < 0 ? ~position : position;
        var conversation = Source.Draw(start, _packets[size], random);
        exporter.Observe(conversation, exporter.Sampler.SkipGivenSeen(_seenProbability[size], random), random);
        for (var connection = 1; connection < Source.Profile.Connections; connection++)
        {
            exporter.Observe(conversation.FromLaterPort(connection), exporter.Sampler.Skip(random), random);
        }
    }

    // Timeouts and the two directions make this awkward to derive, and a trial run is cheap.
    private double MeasureRecordsPerSeenConversation(LinkOptions link)
    {
        var exporter = new SimulatedExporter(link with { Duration = TimeSpan.FromDays(1), Silences = [] }, outages: []);
        var random = new Prng(link.Seed).Fork("trial");
        for (var trial = 0; trial < TrialConversations; trial++)
        {
            EmitSeen(link.Period.Start, exporter, random);
        }

        return (double)exporter.Queue.Count / TrialConversations;
    }
}
