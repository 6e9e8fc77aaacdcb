namespace Anomaly.Simulation;

/// <summary>When each datagram is due, counted from the start of the sending.</summary>
/// <param name="recordsPerSecond">Null to follow the link's own clock.</param>
internal sealed class SendSchedule(uint? recordsPerSecond, DateTimeOffset linkStart)
{
    private long _records;

    public TimeSpan Next(ExportDatagram datagram)
    {
        var before = _records;
        _records += datagram.Records;
        return recordsPerSecond is { } rate
            ? TimeSpan.FromSeconds((double)before / rate)
            : DateTimeOffset.FromUnixTimeMilliseconds(datagram.Time) - linkStart;
    }
}
