using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>The router: it samples the packets of conversations and cuts them into records at its timeouts.</summary>
internal sealed class SimulatedExporter(LinkOptions link, IEnumerable<Blackout> outages)
{
    public const long ActiveTimeout = 60 * Period.Second;
    public const long InactiveTimeout = 15 * Period.Second;

    private readonly UnobservedPeriods _blackouts = new(link.Period, outages);
    private readonly BorderRouters _routers = new(link);

    public PacketSampler Sampler { get; } = new(link.Sampling);

    public RouterExportQueue Queue { get; } = new();

    /// <param name="firstSampled">
    /// The index of the first sampled packet, counting the request's packets and then the response's.
    /// </param>
    public void Observe(in Conversation conversation, long firstSampled, Prng random)
    {
        var requestPackets = conversation.Request.Packets;
        var firstOfResponse = firstSampled < requestPackets ? Sampler.Skip(random) : firstSampled - requestPackets;
        Meter(conversation.Request, firstSampled, random);
        Meter(conversation.Response, firstOfResponse, random);
    }

    /// <summary>
    /// Observes <paramref name="count"/> conversations of at most <paramref name="maxPackets"/> packets each. Only
    /// conversations with a sampled packet are built.
    /// </summary>
    public void ObserveMany(long count, long maxPackets, Func<long, Conversation> build, Prng random)
    {
        var packet = Sampler.Skip(random);
        while (packet < count * maxPackets)
        {
            var (index, firstSampled) = Math.DivRem(packet, maxPackets);
            Observe(build(index), firstSampled, random);
            packet = ((index + 1) * maxPackets) + Sampler.Skip(random);
        }
    }

    public static long ExportTimeOf(in Flow flow)
    {
        var closed = (flow.TcpFlags & (TcpControl.Fin | TcpControl.Rst)) != 0;
        return closed ? flow.End : Math.Min(flow.Start + ActiveTimeout, flow.End + InactiveTimeout);
    }

    private void Meter(in PacketTrain train, long firstSampled, Prng random)
    {
        var packet = firstSampled;
        while (packet < train.Packets)
        {
            var start = train.TimeOf(packet);
            var timeout = start + ActiveTimeout;
            var blackout = _blackouts.FirstIn(new Period(start, timeout), train);
            if (blackout.Start <= start)
            {
                packet = Math.Max(packet + 1, train.PacketsBefore(blackout.End)) + Sampler.Skip(random);
                continue;
            }

            var limit = train.PacketsBefore(Math.Min(timeout, blackout.Start));
            var run = Sampler.Run(packet, limit, InactiveTimeout / train.Spacing, random);
            Export(FlowRecordBuilder.Of(train, run, link, random));
            packet = run.Next;
        }
    }

    private void Export(in Flow flow)
    {
        var router = _routers.Carrying(flow);
        var time = ExportTimeOf(flow);
        if (!_routers.IsSilent(router, time))
        {
            Queue.Add(flow with { Exporter = BorderRouters.AddressOf(router) }, time);
        }
    }
}
