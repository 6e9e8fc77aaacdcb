using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Extra web sessions whose rate rises, stays level and falls again.</summary>
internal sealed class WebSessionSurge : IAnomalousTraffic, ITrafficSource
{
    // The fraction of the event's duration that the rise takes. The fall takes the same.
    private const double RampShare = 0.15;

    private readonly AnomalyBuildInputs _context;
    private readonly Func<Prng, (Address Client, Address Server)> _drawHosts;
    private readonly SampledTrafficSource _sessions;

    public WebSessionSurge(
        AnomalyBuildInputs context, TruthEvent truth, Func<Prng, (Address Client, Address Server)> drawHosts)
    {
        _context = context;
        _drawHosts = drawHosts;
        _sessions = new SampledTrafficSource(this, context.Link);
        Truth = truth;
    }

    public TruthEvent Truth { get; }

    public TrafficSourceProfile Profile { get; } = new(Frequency: 1, WebServers.Sizes, WebConnection.LongestDuration);

    public void Emit(Period minute, SimulatedExporter exporter, Prng random)
    {
        var sessionsPerMinute = _context.RecordsPerMinute / _sessions.RecordsPerConversation;
        foreach (var second in minute.Split(Period.Second))
        {
            _sessions.Emit(second, sessionsPerMinute * second.Minutes * ActivityAt(second.Start), exporter, random);
        }
    }

    public double ActivityAt(long time)
    {
        var fromEdge = Math.Min(time - _context.Period.Start, _context.Period.End - time);
        return Math.Min(1, fromEdge / (RampShare * _context.Period.Length));
    }

    public Conversation Draw(long start, long packets, Prng random)
    {
        var (client, server) = _drawHosts(random);
        return WebConnection.Draw(Endpoint.Ephemeral(client, random), server, start, packets, random);
    }
}
