using Anomaly.Actors.Detection;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Ingestion;

/// <summary>The code that feeds an ingest actor. It is called on the actor's thread.</summary>
internal interface IIngestOwner
{
    /// <summary>A batch is done with. Each costs the owner a credit, so the mailbox has a bound.</summary>
    void ReturnCredit();

    /// <param name="lateFlows">How many records so far had a share in a bin that was closed.</param>
    void Take(Round round, long lateFlows);

    /// <param name="glance">Null when no target is busy.</param>
    void Take(Glance? glance);

    void Fail(Exception cause);
}

/// <summary>It is time to look at the open bin.</summary>
internal sealed record GlanceDue(long Now);

/// <summary>Summarizes the flows of one partition that come to this node. No other actor sees them all.</summary>
internal sealed class IngestActor : OwnedActor
{
    /// <summary>Null until it is sent the settings, which never happens for files: they have no open bin.</summary>
    private Lookout? _lookout;

    public IngestActor(DetectionSettings settings, IIngestOwner owner)
        : base(owner.Fail)
    {
        var summarizer = new Summarizer(settings.Bin, settings.Ignored);
        Receive<FlowBatch>(batch =>
        {
            _lookout?.Add(batch);
            summarizer.Add(batch);
            batch.Release();
            owner.ReturnCredit();
        });
        Receive<Watermark>(watermark =>
            owner.Take(new Round(summarizer.CloseBefore(watermark.FirstOpen), watermark), summarizer.LateFlows));
        Receive<GlanceDue>(due => owner.Take(_lookout?.Take(due.Now)));
        Receive<DetectionSettings>(changed => _lookout = new Lookout(changed));
    }
}
