using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;
using Anomaly.Detectors.Voting;
using BenchmarkDotNet.Attributes;

namespace Anomaly.Benchmarks;

/// <summary>Closing a bin with every method and the diagnosis. The times are for one bin, warm-up included.</summary>
public class EachBin
{
    private const int Bins = 100;

    private readonly DetectionSettings _settings = new();
    private BinSummary[] _bins = [];

    /// <summary>The last fills the sample, and no larger link costs more.</summary>
    [Params(1500, 6000, 30_000)]
    public int RecordsPerMinute { get; set; }

    [GlobalSetup]
    public void Simulate()
    {
        var summarizer = new Summarizer(_settings.Bin);
        foreach (var batch in FlowBatch.Of(Link.Flows(RecordsPerMinute, Bins)))
        {
            summarizer.Add(batch);
            batch.Release();
        }

        _bins = summarizer.CloseBefore(long.MaxValue)[^Bins..];
    }

    [Benchmark(OperationsPerInvoke = Bins)]
    public int Close()
    {
        var (sketcher, warmUp) = (new Sketcher(_settings), new WarmUp(_settings.WarmUpBins));
        var detectors = Methods.Names.Select(name => Methods.Create(name, _settings)).ToList();
        var jury = new Jury("all", _settings);
        var incidents = 0;
        foreach (var ready in _bins.Select(summary => warmUp.Pass(sketcher.Sketch([summary]), inputEnded: false)))
        {
            if (ready.Training is { } training)
            {
                detectors.ForEach(detector => detector.Train(training));
                jury.Train(training);
            }

            incidents += ready.Bins.Sum(bin => jury.Decide(bin, detectors.SelectMany(each => each.Judge(bin))).Count);
        }

        return incidents;
    }
}
