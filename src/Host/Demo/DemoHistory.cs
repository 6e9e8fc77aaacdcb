using Anomaly.Actors;
using Anomaly.Actors.Live;
using Anomaly.Core;
using Anomaly.Host.Detecting;

namespace Anomaly.Host.Demo;

/// <summary>
/// Runs detection on the simulated past at full speed, and stores the incidents, bins and models that a running service
/// would have by now.
/// </summary>
internal sealed class DemoHistory(PartitionStoreAdapter partitionHost, LiveOptions options, TimeProvider time)
{
    /// <summary>Longer than the simulated records can be out of order, and longer than bins stay open.</summary>
    private const long Lateness = 4 * TimeSpan.MillisecondsPerMinute;

    /// <returns>The flows of the bins that are still open.</returns>
    public List<Flow> CatchUp(IEnumerator<Flow> flows, CancellationToken cancellation)
    {
        using var actors = new LocalActorSystem();
        using var pipeline = new Pipeline(actors.System, partitionHost.Detection, partitionHost.OnIncident)
        {
            Chart = partitionHost.OnBinClosed,
        };
        var recent = Feed(pipeline, flows, cancellation);
        var width = partitionHost.Detection.Bin;
        var firstOpen = width.StartOf(width.BinOf(Now() - (long)options.Lateness.TotalMilliseconds));
        partitionHost.Save(Pipeline.WholeInput, pipeline.PauseAndSave(firstOpen));
        return recent.FindAll(flow => flow.End >= firstOpen);
    }

    private long Now() => time.GetUtcNow().ToUnixTimeMilliseconds();

    private List<Flow> Feed(Pipeline pipeline, IEnumerator<Flow> flows, CancellationToken cancellation)
    {
        var recent = new List<Flow>();
        foreach (var batch in FlowBatch.Of(UntilNow(flows, recent)))
        {
            cancellation.ThrowIfCancellationRequested();
            var latest = batch.Flows[^1].Start;
            pipeline.Accept(batch);
            pipeline.Advance(latest - Lateness);
        }

        return recent;
    }

    /// <summary>The flows up to and including the first that ends in the future.</summary>
    /// <param name="recent">Receives the flows that may belong to a bin that is still open.</param>
    private IEnumerable<Flow> UntilNow(IEnumerator<Flow> flows, List<Flow> recent)
    {
        for (var isPast = true; isPast && flows.MoveNext();)
        {
            var (flow, now) = (flows.Current, Now());
            isPast = flow.End < now;
            if (flow.End > now - Lateness)
            {
                recent.Add(flow);
            }

            yield return flow;
        }
    }
}
