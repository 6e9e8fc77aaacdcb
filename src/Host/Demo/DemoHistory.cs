using Anomaly.Actors;
using Anomaly.Actors.Live;
using Anomaly.Core;
using Anomaly.Host.Detecting;

namespace Anomaly.Host.Demo;

/// <summary>Judges the flows up to now at full speed, and stores what a service would have by then.</summary>
internal sealed class DemoHistory(PartitionHome home, LiveOptions options, TimeProvider time)
{
    /// <summary>More than the simulated records are out of order, and than the service's bins stay open.</summary>
    private const long Lateness = 4 * TimeSpan.MillisecondsPerMinute;

    /// <returns>The flows of the bins that are still open.</returns>
    public List<Flow> CatchUp(IEnumerator<Flow> flows, CancellationToken cancellation)
    {
        using var actors = new LocalActorSystem();
        using var pipeline = new Pipeline(actors.System, home.Detection, home.Found) { Chart = home.Closed };
        var recent = Feed(pipeline, flows, cancellation);
        var width = home.Detection.Bin;
        var firstOpen = width.StartOf(width.BinOf(Now() - (long)options.Lateness.TotalMilliseconds));
        home.Save(Pipeline.WholeInput, pipeline.PauseAndSave(firstOpen));
        return recent.FindAll(flow => flow.End >= firstOpen);
    }

    private long Now() => time.GetUtcNow().ToUnixTimeMilliseconds();

    private List<Flow> Feed(Pipeline pipeline, IEnumerator<Flow> flows, CancellationToken cancellation)
    {
        var (recent, batch, now) = (new List<Flow>(), FlowBatch.Rent(), Now());
        while (flows.MoveNext() && flows.Current.End < now)
        {
            batch.Add(flows.Current);
            if (flows.Current.End > now - Lateness)
            {
                recent.Add(flows.Current);
            }

            if (batch.IsFull)
            {
                cancellation.ThrowIfCancellationRequested();
                pipeline.Accept(batch);
                pipeline.Advance(flows.Current.Start - Lateness);
                (batch, now) = (FlowBatch.Rent(), Now());
            }
        }

        batch.Add(flows.Current);
        recent.Add(flows.Current);
        pipeline.Accept(batch);
        return recent;
    }
}
