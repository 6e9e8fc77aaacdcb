using Akka.Actor;
using Anomaly.Actors;
using Anomaly.Actors.Live;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Host.Service;
using Anomaly.Ingest;
using Anomaly.Ingest.Live;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Detecting;

/// <summary>
/// Trains the models on the --history files, so that the daily signatures work on the first day. Incidents in those
/// files are not reported.
/// </summary>
internal sealed class HistoryPreload(
    LiveSettings settings, CollectorOptions collecting, LiveOptions options, ILogger<HistoryPreload> log)
{
    /// <returns>A snapshot of each partition that has flows in the files.</returns>
    /// <exception cref="InputException">A file cannot be read.</exception>
    public Dictionary<string, Snapshot> Run(DetectionSettings detection, CancellationToken cancellation)
    {
        if (settings.Current.Get(LiveDetectionSettings.History) is not { Count: > 0 } paths)
        {
            return [];
        }

        log.LogInformation("Learning from {Files} before listening", string.Join(", ", paths));
        var inputs = InputSet.Resolve(paths, () => throw new InputException("the history cannot be standard input"));
        using var actors = new LocalActorSystem();
        var sink = new Pipelines(actors.System, new Partitioner(collecting), detection, options);
        var report = TimeOrder.Sort(inputs, sink, collecting.Reading, sliceLongFlows: true, cancellation);
        if (report.Records == 0 || report.Series is not null)
        {
            throw new InputException("the history holds no flow records");
        }

        foreach (var warning in report.Warnings)
        {
            log.LogWarning("{Warning}", warning);
        }

        log.LogInformation("Learned from {Records} records", report.Records);
        return sink.ByPartition.ToDictionary(each => each.Key, each => each.Value.FinishAndSave());
    }

    private sealed class Pipelines(
        ActorSystem system, Partitioner partitioner, DetectionSettings settings, LiveOptions options) : IOrderedFlowSink
    {
        public Dictionary<string, Pipeline> ByPartition { get; } = [];

        public void Accept(FlowBatch batch)
        {
            if (options.IsPartitioned && batch.Count > 0)
            {
                Accept(LiveOptions.AllHosts, FlowBatch.Of(batch.Flows.ToArray()).Single());
            }

            foreach (var (name, part) in partitioner.Split(batch))
            {
                Accept(name, part);
            }
        }

        public void Advance(long watermark)
        {
            foreach (var pipeline in ByPartition.Values)
            {
                pipeline.Advance(watermark);
            }
        }

        private void Accept(string name, FlowBatch batch)
        {
            if (!ByPartition.TryGetValue(name, out var pipeline))
            {
                var scoped = settings with { Scope = options.ScopeOf(name) };
                ByPartition[name] = pipeline = new Pipeline(system, scoped, _ => { }, name);
            }

            pipeline.Accept(batch);
        }
    }
}
