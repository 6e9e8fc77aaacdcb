using System.Runtime.CompilerServices;
using Anomaly.Core;
using static Anomaly.Ingest.InformationElement;

namespace Anomaly.Ingest;

/// <summary>Computes a record's start and end from the time fields that it has, or else from the export time.</summary>
internal sealed class TimeFieldReader
{
    private static readonly InformationElement[] Starts =
    [
        FlowStartMilliseconds, FlowStartMicroseconds, FlowStartNanoseconds, FlowStartDeltaMicroseconds,
        FlowStartSeconds,
    ];

    private static readonly InformationElement[] Ends =
        [FlowEndMilliseconds, FlowEndMicroseconds, FlowEndNanoseconds, FlowEndDeltaMicroseconds, FlowEndSeconds];

    private static readonly InformationElement[] Observations =
        [ObservationTimeMilliseconds, ObservationTimeMicroseconds, ObservationTimeNanoseconds, ObservationTimeSeconds];

    private readonly AbsoluteTimeField _start;
    private readonly AbsoluteTimeField _end;
    private readonly AbsoluteTimeField _observed;
    private readonly RecordField _startUptime;
    private readonly RecordField _endUptime;
    private readonly RecordField _bootTime;
    private readonly RecordField _milliseconds;
    private readonly RecordField _microseconds;
    private readonly bool _hasOnlyUptimes;

    public TimeFieldReader(RecordLayout layout)
    {
        _start = AbsoluteTimeField.Find(layout, Starts);
        _end = AbsoluteTimeField.Find(layout, Ends);
        _observed = AbsoluteTimeField.Find(layout, Observations);
        _startUptime = layout.Find(FlowStartSysUpTime);
        _endUptime = layout.Find(FlowEndSysUpTime);
        _bootTime = layout.Find(SystemInitTimeMilliseconds);
        _milliseconds = layout.Find(FlowDurationMilliseconds);
        _microseconds = layout.Find(FlowDurationMicroseconds);
        _hasOnlyUptimes = HasUptimes && !_start.Exists && !_end.Exists && !_bootTime.Exists;
    }

    private bool HasUptimes => _startUptime.Exists && _endUptime.Exists;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(DataRecord record, in ExportClock clock, ref Flow flow)
    {
        var (start, end) = _hasOnlyUptimes && clock.Uptime.HasValue
            ? (clock.AtUptime((uint)record[_startUptime]), clock.AtUptime((uint)record[_endUptime]))
            : ReadAnyEncoding(record, clock);

        // Some exporters swap the two.
        (flow.Start, flow.End) = start <= end ? (start, end) : (end, start);
    }

    private static long? AtUptime(DataRecord record, RecordField stamp, ExportClock clock) =>
        stamp.Exists && clock.Uptime.HasValue ? clock.AtUptime((uint)record[stamp]) : null;

    private (long Start, long End) ReadAnyEncoding(DataRecord record, ExportClock clock)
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

    private long? DurationOf(DataRecord record)
    {
        if (_milliseconds.Exists || _microseconds.Exists)
        {
            return _milliseconds.Exists ? (uint)record[_milliseconds] : (uint)record[_microseconds] / 1000;
        }

        // Uptime stamps without a boot time still show how long the flow lasted.
        return HasUptimes ? Math.Abs((long)(int)(record[_endUptime] - record[_startUptime])) : null;
    }
}
