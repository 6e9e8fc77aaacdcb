using Anomaly.Core;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Tests;

/// <summary>Passes records to a target sampler, and its batches to an incident engine ten times a second.</summary>
internal sealed class FastPathRunner(DetectionSettings settings, IncidentEngine? engine = null)
{
    private const int Tick = 100;

    private readonly TargetSampler _sampler = new(settings);

    public IncidentEngine Engine { get; } = engine ?? new IncidentEngine("all", settings);

    /// <summary>Every report, in order.</summary>
    public List<Incident> Reports(IEnumerable<(long Arrival, Flow Flow)> records)
    {
        var reports = new List<Incident>();
        foreach (var tick in records.GroupBy(record => record.Arrival / Tick).OrderBy(tick => tick.Key))
        {
            foreach (var batch in FlowBatch.Of(tick.Select(record => record.Flow)))
            {
                _sampler.Add(batch.Flows, batch.Weight);
                batch.Release();
            }

            reports.AddRange(_sampler.Take((tick.Key + 1) * Tick) is { } sampleBatch ? Engine.Decide(sampleBatch) : []);
        }

        return reports;
    }

    /// <summary>Records of one sampled packet each, exported at once.</summary>
    public static IEnumerable<(long Arrival, Flow Flow)> Steady(
        long from, int seconds, int packetRate, uint sampling = 100, Func<Flow, Flow>? change = null)
    {
        var count = (int)((long)seconds * packetRate / sampling);
        return Enumerable.Range(0, count).Select(number =>
        {
            var time = from + (1000L * seconds * number / count);
            var flow =
                TestFlows.Syn(number, time) with { Sampling = sampling, Packets = sampling, Bytes = 40 * sampling };
            return (time, change?.Invoke(flow) ?? flow);
        });
    }
}
