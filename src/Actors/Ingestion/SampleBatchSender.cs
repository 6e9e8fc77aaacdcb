using Akka.Actor;
using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;

namespace Anomaly.Actors.Ingestion;

/// <summary>Sends a node's sample batches to their partitions, and limits the number of samples in flight.</summary>
internal sealed class SampleBatchSender(IActorRef partitions)
{
    /// <summary>About 4 MB, which delays a heartbeat on the same connection by a few milliseconds.</summary>
    private const int MaxSamples = 32_768;

    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(2);

    private int _samples;

    /// <summary>
    /// While false, each target sampler keeps collecting its next batch, in a fixed amount of memory.
    /// </summary>
    public bool HasRoom => Volatile.Read(ref _samples) < MaxSamples;

    /// <summary>
    /// Completes when the batch is evaluated or the request times out. The closed bin has the flows in either case.
    /// </summary>
    public async Task SendAsync(SampleBatchMessage sampleBatch)
    {
        Interlocked.Add(ref _samples, sampleBatch.Samples.Samples.Length);
        await ActorRequests.AskOrNull<Receipt>(partitions, sampleBatch, RequestTimeout);
        Interlocked.Add(ref _samples, -sampleBatch.Samples.Samples.Length);
    }
}
