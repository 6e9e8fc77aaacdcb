using Anomaly.Core;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Tests;

/// <summary>Shows records to a lookout as they arrive, and its glances to a jury ten times a second.</summary>
internal sealed class OpenBinRun(DetectionSettings settings, Jury? jury = null)
{
    private const int Tick = 100;

    private readonly Lookout _lookout = new(settings);

    public Jury Jury { get; } = jury ?? new Jury("all", settings);

    /// <summary>Every report, in order.</summary>
    public List<Incident> Reports(IEnumerable<(long Arrival, Flow Flow)> records)
    {
        var reports = new List<Incident>();
        foreach (var tick in records.GroupBy(record => record.Arrival / Tick).OrderBy(tick => tick.Key))
        {
            foreach (var batch in FlowBatch.Of(tick.Select(record => record.Flow)))
            {
                _lookout.Add(batch);
                batch.Release();
            }

            reports.AddRange(_lookout.Take((tick.Key + 1) * Tick) is { } glance ? Jury.Decide(glance) : []);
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
            var flow = Flows.Syn(number, time) with { Sampling = sampling, Packets = sampling, Bytes = 40 * sampling };
            return (time, change?.Invoke(flow) ?? flow);
        });
    }
}
