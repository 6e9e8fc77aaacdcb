using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;

namespace Anomaly.Detectors.Incidents;

/// <summary>Collects the attack vectors of one flood as they appear.</summary>
internal sealed class AttackVectorTracker
{
    private readonly Dictionary<string, Entry> _byName = [];

    public bool Includes(string? name) => name is not null && _byName.ContainsKey(name);

    public void Resume(IEnumerable<AttackVector> vectors)
    {
        foreach (var vector in vectors)
        {
            var (start, end) = (vector.Start.ToUnixTimeMilliseconds(), vector.End.ToUnixTimeMilliseconds());
            var totals =
                new EventTrafficTotals(
                    start, end, Flows: 0, Packets: null, Bytes: null, vector.PeakPps, vector.PeakBps);
            var traffic =
                new VectorTraffic(vector.Name, default, vector.Protocol, vector.SourcePort, vector.TargetPort, totals);
            _byName[vector.Name] = new Entry(traffic, IncidentTotals.Resuming(totals));
        }
    }

    /// <param name="add">Adds a vector's traffic to its totals.</param>
    public void Add(IEnumerable<VectorTraffic> vectors, Action<IncidentTotals, VectorTraffic> add)
    {
        foreach (var vector in vectors)
        {
            var known = _byName.GetValueOrDefault(vector.Name) ?? new Entry(vector, new IncidentTotals());
            add(known.Totals, vector);
            _byName[vector.Name] = vector.Totals.PeakPps > known.Strongest.Totals.PeakPps
                ? known with { Strongest = vector }
                : known;
        }
    }

    /// <summary>Strongest first.</summary>
    public AttackVector[] ToVectors() =>
    [
        .. _byName.Values
            .OrderByDescending(entry => entry.Totals.Whole.PeakPps ?? entry.Totals.Whole.Flows)
            .Select(entry => VectorOf(entry.Strongest, entry.Totals.Whole)),
    ];

    private static AttackVector VectorOf(VectorTraffic vector, EventTrafficTotals totals) => new()
    {
        Name = vector.Name,
        Protocol = vector.Protocol,
        SourcePort = vector.SourcePort,
        TargetPort = vector.TargetPort,
        PeakPps = IncidentBuilder.Round(totals.PeakPps),
        PeakBps = IncidentBuilder.Round(totals.PeakBps),
        Start = IncidentBuilder.TimeOf(totals.Start),
        End = IncidentBuilder.TimeOf(totals.End),
    };

    private sealed record Entry(VectorTraffic Strongest, IncidentTotals Totals);
}
