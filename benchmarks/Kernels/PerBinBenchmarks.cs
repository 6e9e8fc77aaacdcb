using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;
using Anomaly.Detectors.Voting;
using BenchmarkDotNet.Attributes;

namespace Anomaly.Benchmarks;

/// <summary>Measures the time to close one bin with all methods and the diagnosis, warm-up included.</summary>
public class PerBinBenchmarks
{
    private const int Bins = 100;

    private readonly DetectionSettings _settings = new();
    private BinSummary[] _bins = [];

    /// <summary>30,000 records a minute fill the sample, so a larger link costs no more.</summary>
    [Params(1500, 6000, 30_000)]
    public int RecordsPerMinute { get; set; }

    [GlobalSetup]
    public void Simulate()
    {
        var summarizer = new Summarizer(_settings.Bin);
        foreach (var batch in FlowBatch.Of(BenchmarkTraffic.Flows(RecordsPerMinute, Bins)))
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
        var engine = new IncidentEngine("all", _settings);
        var incidents = 0;
        foreach (var ready in _bins.Select(summary => warmUp.Pass(sketcher.Sketch([summary]), inputEnded: false)))
        {
            if (ready.Training is { } training)
            {
                detectors.ForEach(detector => detector.Train(training));
                engine.Train(training);
            }

            incidents += ready.Bins.Sum(bin => engine.Decide(bin, detectors.SelectMany(each => each.Judge(bin))).Count);
        }

        return incidents;
    }
}
