namespace Anomaly.Simulation;

/// <summary>Emits one anomaly's traffic to an exporter, one minute at a time.</summary>
internal sealed class AnomalyEmitter(IAnomalousTraffic traffic, Prng random)
{
    private readonly long _end = traffic.Truth.End.ToUnixTimeMilliseconds();
    private long _next = traffic.Truth.Start.ToUnixTimeMilliseconds();

    public void EmitUntil(long time, SimulatedExporter exporter)
    {
        while (_next < Math.Min(time, _end))
        {
            var minute = new Period(_next, Math.Min(_next + Period.Minute, _end));
            traffic.Emit(minute, exporter, random);
            _next = minute.End;
        }
    }
}
