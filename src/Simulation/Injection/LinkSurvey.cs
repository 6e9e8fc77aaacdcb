using System.Runtime.InteropServices;
using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// Measures recorded flows in one pass, so that injected anomalies can match their volume, hosts and fields.
/// </summary>
public sealed class LinkSurvey : IFlowSink, ILinkLoad
{
    private const int SampleSize = 20_000;

    private readonly Dictionary<long, (long Records, double Packets)> _minutes = [];
    private readonly List<Flow> _sample = [];
    private readonly Prng _random = new(seed: 0);
    private long _records;
    private long _firstStart = long.MaxValue;
    private long _lastEnd;

    /// <summary>The second in which the first flow starts.</summary>
    public DateTimeOffset Start => DateTimeOffset.FromUnixTimeSeconds(_firstStart / Period.Second);

    public TimeSpan Duration => DateTimeOffset.FromUnixTimeSeconds((_lastEnd / Period.Second) + 1) - Start;

    /// <summary>The most common sampling rate.</summary>
    public uint Sampling => MostCommon(flow => flow.Sampling);

    /// <summary>A uniform random sample of the flows (reservoir sampling).</summary>
    internal IReadOnlyList<Flow> Sample => _sample;

    public void Accept(FlowBatch batch)
    {
        foreach (ref readonly var flow in batch.Flows)
        {
            Add(flow);
        }

        batch.Release();
    }

    public void Add(in Flow flow)
    {
        _firstStart = Math.Min(_firstStart, flow.Start);
        _lastEnd = Math.Max(_lastEnd, flow.End);
        ref var minute = ref CollectionsMarshal.GetValueRefOrAddDefault(_minutes, flow.Start / Period.Minute, out _);
        minute = (minute.Records + 1, minute.Packets + flow.Packets);

        var place = (long)(_random.Unit() * ++_records);
        if (_sample.Count < SampleSize)
        {
            _sample.Add(flow);
        }
        else if (place < SampleSize)
        {
            _sample[(int)place] = flow;
        }
    }

    double ILinkLoad.RecordsPerMinuteIn(Period period) => MinutesOf(period).Average(minute => minute.Records);

    double ILinkLoad.PacketsPerSecondIn(Period period) => MinutesOf(period).Average(minute => minute.Packets) / 60;

    internal T MostCommon<T>(Func<Flow, T> value)
        where T : notnull => _sample.CountBy(value).MaxBy(each => each.Value).Key;

    /// <summary>The period's minutes that have flows. If the period is in a gap, all minutes that have flows.</summary>
    private List<(long Records, double Packets)> MinutesOf(Period period)
    {
        var (first, last) = (period.Start / Period.Minute, (period.End - 1) / Period.Minute);
        var within = _minutes.Where(each => each.Key >= first && each.Key <= last).Select(each => each.Value).ToList();
        return within.Count > 0 ? within : [.. _minutes.Values];
    }
}
