namespace Anomaly.Ingest;

/// <summary>What the observation domains of one sender address share.</summary>
internal sealed class SenderState
{
    public SenderState(MemoryQuota total)
    {
        Memory = new MemoryQuota(MemoryQuota.PerSender, total);
        Samplers = new ExporterSamplers(Memory);
    }

    public MemoryQuota Memory { get; }

    public ExporterSamplers Samplers { get; }

    /// <summary>When it was last searched for idle templates, in milliseconds since 1970.</summary>
    public long LastScan { get; set; }
}
