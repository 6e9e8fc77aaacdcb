using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.Summaries;
using Anomaly.Ingest;
using Anomaly.Simulation;
using BenchmarkDotNet.Attributes;

namespace Anomaly.Benchmarks;

/// <summary>Measures the time per flow of decoding, summarizing and target sampling.</summary>
public class PerFlowBenchmarks : IFlowSink
{
    private const int Count = 400 * FlowBatch.Capacity;

    private readonly TargetSampler _sampler = new(new DetectionSettings());
    private FlowBatch[] _batches = [];
    private byte[] _capture = [];
    private long _now;

    [Params(1u, 1000u)]
    public uint Sampling { get; set; }

    [GlobalSetup]
    public void Simulate()
    {
        Flow[] flows = [.. BenchmarkTraffic.Flows(recordsPerMinute: 2 * Count, minutes: 2, Sampling).Take(Count)];
        using var file = new MemoryStream();
        var capture = new ExportCapture(file, ExportFormat.NetflowV9);
        foreach (var datagram in ExportEncoder.Encode(flows, ExportFormat.NetflowV9))
        {
            capture.Write(datagram);
        }

        (_batches, _capture) = ([.. FlowBatch.Of(flows)], file.ToArray());
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public ReadReport Decode() =>
        InputSet.Resolve(["-"], () => new MemoryStream(_capture)).Read(this, new ReadOptions(), CancellationToken.None);

    [Benchmark(OperationsPerInvoke = Count)]
    public BinSummary[] Summarize()
    {
        var summarizer = new Summarizer(BinWidth.OneMinute);
        Array.ForEach(_batches, summarizer.Add);
        return summarizer.CloseBefore(long.MaxValue);
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public object? SampleTargets()
    {
        Array.ForEach(_batches, batch => _sampler.Add(batch.Flows, batch.Weight));
        return _sampler.Take(_now += 400);
    }

    public void Accept(FlowBatch batch) => batch.Release();
}
