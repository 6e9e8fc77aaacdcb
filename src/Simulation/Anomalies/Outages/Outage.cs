using Anomaly.Core;

namespace Anomaly.Simulation;

internal sealed class Outage(AnomalyBuildInputs context, double lostShare, Prefix? target) : IAnomaly
{
    public TruthEvent Truth { get; } =
        context.Truth(IncidentKind.Outage, source: null, target, $"{(int)Math.Round(100 * lostShare)}% lost");

    public Blackout Blackout { get; } = new(context.Period, lostShare, target);
}
