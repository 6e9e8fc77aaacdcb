namespace Anomaly.Simulation;

/// <summary>An event whose random parameters have all been chosen.</summary>
internal interface IAnomaly
{
    TruthEvent Truth { get; }
}

/// <summary>An event that adds packets. It keeps no state, so a link's flows can be generated many times.</summary>
internal interface IAnomalousTraffic : IAnomaly
{
    /// <summary>Emits the traffic that begins in one minute of the event. The last minute may be shorter.</summary>
    void Emit(Period minute, SimulatedExporter exporter, Prng random);
}
