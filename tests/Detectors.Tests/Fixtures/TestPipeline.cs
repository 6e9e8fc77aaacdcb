using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Replay;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Tests;

/// <summary>The whole pipeline on one thread, without actors.</summary>
internal static class TestPipeline
{
    /// <summary>The incidents in their last state, by start.</summary>
    public static Incident[] Detect(IEnumerable<Flow> flows, DetectionSettings settings) =>
        Replay(flows, settings).Incidents;

    /// <summary>The same, with the fast path checking the open bin every second.</summary>
    public static Incident[] DetectLive(IEnumerable<Flow> flows, DetectionSettings settings) =>
        Replay(flows, settings, lateness: TimeSpan.FromSeconds(90)).Incidents;

    /// <param name="flows">In any order.</param>
    public static (Incident[] Incidents, PartitionHealth Health, AddressExplanation[] Explanations) Replay(
        IEnumerable<Flow> flows, DetectionSettings settings, TimeSpan? lateness = null)
    {
        var partition = new SingleThreadPartition("all", settings);
        var replay = new FlowReplay(settings, partition, lateness);
        foreach (var batch in FlowBatch.Of(flows))
        {
            replay.Accept(batch);
        }

        return (replay.Finish()[0], replay.Health, partition.TakeExplanations());
    }

    /// <summary>Evaluates the bins through the released public types.</summary>
    public static Incident[] Evaluate(BinSketch[] bins, DetectionSettings settings)
    {
        var ready = new WarmUp(settings.WarmUpBins).Pass(bins, inputEnded: true);
        var detectors = settings.EnabledMethods.Select(name => Methods.Create(name, settings)).ToList();
        var engine = new IncidentEngine("all", settings);
        detectors.ForEach(detector => detector.Train(ready.Training!));
        engine.Train(ready.Training!);

        var reports = new List<Incident>();
        foreach (var bin in ready.Bins)
        {
            reports.AddRange(engine.Decide(bin, [.. detectors.SelectMany(detector => detector.Judge(bin))]));
        }

        reports.AddRange(engine.Finish());
        return [.. reports.Where(report => report.State == IncidentState.Ended).OrderBy(report => report.Start)];
    }

    public static BinSketch[] Sketch(IEnumerable<Flow> flows, DetectionSettings settings) =>
        new Sketcher(settings).Sketch(Summarize(flows, settings.Bin, settings.Ignored));

    public static BinSummary[] Summarize(
        IEnumerable<Flow> flows, BinWidth width, IReadOnlyList<IgnoredTraffic>? ignored = null)
    {
        var summarizer = new Summarizer(width, ignored);
        summarizer.AddAll(flows);
        return summarizer.CloseBefore(long.MaxValue);
    }

    public static void AddAll(this Summarizer summarizer, IEnumerable<Flow> flows)
    {
        foreach (var batch in FlowBatch.Of(flows))
        {
            summarizer.Add(batch);
            batch.Release();
        }
    }
}
