using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Host.Evaluation;

/// <summary>Makes bins of flows as the actors do, on the caller's thread, and brings them before a court.</summary>
internal sealed class FlowCourt(DetectionSettings settings, bool compares) : IOrderedFlowSink
{
    private readonly Summarizer _summarizer = new(settings.Bin, settings.Ignored);
    private readonly Sketcher _sketcher = new(settings);
    private readonly Court _court = new(settings, compares);
    private long _firstOpen;

    public void Accept(FlowBatch batch)
    {
        _summarizer.Add(batch);
        batch.Release();
    }

    public void Advance(long watermark) => CloseBefore(settings.Bin.BinOf(watermark));

    public Hearing Finish()
    {
        CloseBefore(long.MaxValue);
        return _court.Finish();
    }

    private void CloseBefore(long firstOpen)
    {
        if (firstOpen > _firstOpen)
        {
            _firstOpen = firstOpen;
            _court.Hear(_sketcher.Sketch(_summarizer.CloseBefore(firstOpen)));
        }
    }
}
