using Anomaly.Core;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Tests;

/// <summary>The whole pipeline on one thread, without actors.</summary>
internal static class Runner
{
    /// <summary>The incidents in their last state, by start.</summary>
    public static Incident[] Detect(IEnumerable<Flow> flows, DetectionSettings settings) =>
        Judge(Sketch(flows, settings), settings);

    public static Incident[] Judge(BinSketch[] bins, DetectionSettings settings)
    {
        var ready = new WarmUp(settings.WarmUpBins).Pass(bins, inputEnded: true);
        var detectors = settings.EnabledMethods.Select(name => Methods.Create(name, settings)).ToList();
        var jury = new Jury("all", settings);
        detectors.ForEach(detector => detector.Train(ready.Training!));
        jury.Train(ready.Training!);

        var reports = new List<Incident>();
        foreach (var bin in ready.Bins)
        {
            reports.AddRange(jury.Decide(bin, [.. detectors.SelectMany(detector => detector.Judge(bin))]));
        }

        reports.AddRange(jury.Finish());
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
