namespace Anomaly.Simulation;

/// <summary>One event with several parts. A part may begin whole minutes later, and all parts end together.</summary>
internal sealed class MultiPartAnomaly(TruthEvent truth, IReadOnlyList<IAnomalousTraffic> parts) : IAnomalousTraffic
{
    public TruthEvent Truth => truth;

    public void Emit(Period minute, SimulatedExporter exporter, Prng random)
    {
        foreach (var part in parts.Where(each => each.Truth.Start.ToUnixTimeMilliseconds() <= minute.Start))
        {
            part.Emit(minute, exporter, random);
        }
    }
}
