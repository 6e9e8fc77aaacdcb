using System.Runtime.CompilerServices;
using Anomaly.Core;
using static Anomaly.Ingest.Element;

namespace Anomaly.Ingest;

/// <summary>Works out a record's start and end from whichever times it has, at worst from the export's.</summary>
internal sealed class TimePlan
{
    private static readonly Element[] Starts =
    [
        FlowStartMilliseconds, FlowStartMicroseconds, FlowStartNanoseconds, FlowStartDeltaMicroseconds,
        FlowStartSeconds,
    ];

    private static readonly Element[] Ends =
        [FlowEndMilliseconds, FlowEndMicroseconds, FlowEndNanoseconds, FlowEndDeltaMicroseconds, FlowEndSeconds];

    private static readonly Element[] Observations =
        [ObservationTimeMilliseconds, ObservationTimeMicroseconds, ObservationTimeNanoseconds, ObservationTimeSeconds];

    private readonly TimeField _start;
    private readonly TimeField _end;
    private readonly TimeField _observed;
    private readonly Field _startUptime;
    private readonly Field _endUptime;
    private readonly Field _bootTime;
    private readonly Field _milliseconds;
    private readonly Field _microseconds;
    private readonly bool _hasOnlyUptimes;

    public TimePlan(RecordLayout layout)
    {
        _start = TimeField.Find(layout, Starts);
        _end = TimeField.Find(layout, Ends);
        _observed = TimeField.Find(layout, Observations);
        _startUptime = layout.Find(FlowStartSysUpTime);
        _endUptime = layout.Find(FlowEndSysUpTime);
        _bootTime = layout.Find(SystemInitTimeMilliseconds);
        _milliseconds = layout.Find(FlowDurationMilliseconds);
        _microseconds = layout.Find(FlowDurationMicroseconds);
        _hasOnlyUptimes = HasUptimes && !_start.Exists && !_end.Exists && !_bootTime.Exists;
    }

    private bool HasUptimes => _startUptime.Exists && _endUptime.Exists;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(Record record, in ExportClock clock, ref Flow flow)
    {
        var (start, end) = _hasOnlyUptimes && clock.Uptime.HasValue
            ? (clock.AtUptime((uint)record[_startUptime]), clock.AtUptime((uint)record[_endUptime]))
            : ReadAnyEncoding(record, clock);

        // Some exporters swap the two.
        (flow.Start, flow.End) = start <= end ? (start, end) : (end, start);
    }

    private static long? AtUptime(Record record, Field stamp, ExportClock clock) =>
        stamp.Exists && clock.Uptime.HasValue ? clock.AtUptime((uint)record[stamp]) : null;

    private (long Start, long End) ReadAnyEncoding(Record record, ExportClock clock)
    {
        if (record[_bootTime] != 0)
        {
            clock = clock.StartedAt((long)record[_bootTime]);
        }

        var start = _start.Read(record, clock.Now) ?? AtUptime(record, _startUptime, clock);
        var end = _end.Read(record, clock.Now) ?? AtUptime(record, _endUptime, clock);
        if (start is not null && end is not null)
        {
            return (start.Value, end.Value);
        }

        var duration = DurationOf(record);
        var last = end ?? (start + duration) ?? _observed.Read(record, clock.Now) ?? start ?? clock.Now;
        return (start ?? (last - (duration ?? 0)), last);
    }

    private long? DurationOf(Record record)
    {
        if (_milliseconds.Exists || _microseconds.Exists)
        {
            return _milliseconds.Exists ? (uint)record[_milliseconds] : (uint)record[_microseconds] / 1000;
        }

        // Uptime stamps without a boot time still tell how long the flow lasted.
        return HasUptimes ? Math.Abs((long)(int)(record[_endUptime] - record[_startUptime])) : null;
    }
}
