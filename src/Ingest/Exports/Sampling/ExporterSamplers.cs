namespace Anomaly.Ingest;

/// <summary>The samplers that one exporter address has announced, over all of its observation domains.</summary>
internal sealed class ExporterSamplers
{
    private readonly Dictionary<ushort, SamplingRates> _byPort = [];

    public SamplingRates OfAllPorts { get; } = new();

    public SamplingRates Of(ushort port)
    {
        // The sessions that are still in use keep their own reference.
        if (_byPort.Count == DomainSessions.MaxSessions && !_byPort.ContainsKey(port))
        {
            _byPort.Clear();
        }

        return _byPort.TryGetValue(port, out var rates) ? rates : _byPort[port] = new SamplingRates();
    }
}
