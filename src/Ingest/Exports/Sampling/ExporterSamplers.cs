namespace Anomaly.Ingest;

/// <summary>The samplers that one exporter address has announced, over all of its observation domains.</summary>
internal sealed class ExporterSamplers(MemoryQuota memory)
{
    private readonly Dictionary<ushort, (SamplingRates Rates, int Sessions)> _byPort = [];

    public SamplingRates OfAllPorts { get; } = new(memory);

    /// <summary>The samplers of a port, which are kept until each of its sessions has been closed.</summary>
    public SamplingRates OpenSession(ushort port)
    {
        var (rates, sessions) = _byPort.TryGetValue(port, out var known) ? known : (new SamplingRates(memory), 0);
        _byPort[port] = (rates, sessions + 1);
        return rates;
    }

    public void CloseSession(ushort port)
    {
        var (rates, sessions) = _byPort[port];
        if (sessions > 1)
        {
            _byPort[port] = (rates, sessions - 1);
        }
        else
        {
            _byPort.Remove(port);
            rates.Release();
        }
    }
}
