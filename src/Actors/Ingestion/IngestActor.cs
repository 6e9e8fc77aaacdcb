using Anomaly.Actors.Detection;
using Anomaly.Actors.Hosting;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Ingestion;

/// <summary>The code that feeds an ingest actor. It is called on the actor's thread.</summary>
internal interface IIngestOwner
{
    /// <summary>
    /// Reports that a batch was processed. Each batch costs the owner a credit, which bounds the mailbox.
    /// </summary>
    void ReturnCredit();

    /// <param name="lateFlows">How many records so far belonged, at least in part, to an already closed bin.</param>
    void Take(DetectionRound round, long lateFlows);

    /// <param name="sampleBatch">Null when no target is busy.</param>
    void Take(SampleBatch? sampleBatch);

    void Fail(Exception cause);
}

/// <summary>Tells the ingest actor to take a sample batch for fast flood detection.</summary>
internal sealed record SampleBatchDue(long Now);

/// <summary>A batch that is left out of its bins, to save memory.</summary>
internal sealed record FastPathOnly(FlowBatch Batch);

/// <summary>Summarizes the flows of one partition that come to this node. No other actor sees them all.</summary>
internal sealed class IngestActor : FailFastActor
{
    /// <summary>Null until it is sent the settings, which never happens for files: they have no open bin.</summary>
    private TargetSampler? _sampler;

    public IngestActor(DetectionSettings settings, IIngestOwner owner)
        : base(owner.Fail)
    {
        var summarizer = new Summarizer(settings.Bin, settings.Ignored)
        {
            FeedsGroups = settings.Scope != DetectionScope.Link,
        };
        Receive<FlowBatch>(batch =>
        {
            summarizer.Add(batch);
            SampleAndRelease(batch, owner);
        });
        Receive<FastPathOnly>(message => SampleAndRelease(message.Batch, owner));
        Receive<Watermark>(watermark =>
            owner.Take(
                new DetectionRound(summarizer.CloseBefore(watermark.FirstOpen), watermark), summarizer.LateFlows));
        Receive<SampleBatchDue>(due => owner.Take(_sampler?.Take(due.Now)));
        Receive<DetectionSettings>(changed => _sampler = new TargetSampler(changed));
    }

    private void SampleAndRelease(FlowBatch batch, IIngestOwner owner)
    {
        _sampler?.Add(batch.Flows, batch.Weight);
        batch.Release();
        owner.ReturnCredit();
    }
}
