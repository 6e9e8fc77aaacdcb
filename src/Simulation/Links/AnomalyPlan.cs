using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>The anomalies of a link, with all random parameters chosen. It also generates the link's flows.</summary>
internal sealed class AnomalyPlan
{
    private readonly LinkOptions _link;
    private readonly IAnomaly[] _anomalies;

    public AnomalyPlan(LinkOptions link, IReadOnlyList<AnomalySpec> specs, IHostAddresses hosts, ILinkLoad load)
    {
        _link = link;
        _anomalies = [.. specs.Select((spec, index) => Plan(spec, index, hosts, load))];
        Truth = [.. _anomalies.Zip(specs, (anomaly, spec) => anomaly.Truth with { Case = spec.Case })];
    }

    public IReadOnlyList<TruthEvent> Truth { get; }

    public IEnumerable<Blackout> Outages => _anomalies.OfType<Outage>().Select(outage => outage.Blackout);

    /// <summary>The records of the anomalies and of the background, if there is one, in the order of export.</summary>
    public IEnumerable<Flow> Generate(Period period, BackgroundTraffic? background)
    {
        var exporter = new SimulatedExporter(_link, Outages);
        var random = new Prng(_link.Seed).Fork("traffic");
        var emitters = _anomalies.OfType<IAnomalousTraffic>()
            .Select((traffic, index) => new AnomalyEmitter(traffic, random.Fork("anomaly", index)))
            .ToArray();

        var firstSecond = period.Start / Period.Second * Period.Second;
        for (var now = firstSecond; now < period.End || exporter.Queue.Count > 0; now += Period.Second)
        {
            var second = new Period(now, now + Period.Second);
            if (now < period.End)
            {
                background?.Emit(second, exporter, random);
            }

            foreach (var emitter in emitters)
            {
                emitter.EmitUntil(second.End, exporter);
            }

            foreach (var flow in exporter.Queue.Take(now))
            {
                yield return flow;
            }
        }
    }

    private IAnomaly Plan(AnomalySpec spec, int index, IHostAddresses hosts, ILinkLoad load)
    {
        spec.Validate(_link);
        var period = Period.Of(_link.Start + spec.When.At, spec.When.Length);
        var context = new AnomalyBuildInputs(
            _link,
            hosts,
            period,
            RecordsPerMinute: spec.RecordsPerMinute ?? spec.Share * load.RecordsPerMinuteIn(period),
            PacketsPerSecond: spec.Share * load.PacketsPerSecondIn(period));
        context = spec.PacketsPerSecond is { } rate ? context.AtRate(rate) : context;
        var anomaly = spec.Plan(context, new Prng(_link.Seed).Fork("plan", index));

        var isIpv6 = (anomaly.Truth.Source ?? anomaly.Truth.Target) is { } named ? !named.First.IsV4 : spec.Ipv6;
        spec.Require(!(isIpv6 && _link.Ipv4Only), "the link has no IPv6");
        return anomaly;
    }
}
