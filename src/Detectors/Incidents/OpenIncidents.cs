using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;

namespace Anomaly.Detectors.Incidents;

/// <summary>The open incidents. There can be thousands of scans, so these are indexed by source.</summary>
internal sealed class OpenIncidents
{
    private readonly List<IncidentBuilder> _all = [];
    private readonly List<IncidentBuilder> _unindexed = [];
    private readonly Dictionary<Prefix, List<IncidentBuilder>> _scansBySource = [];

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<IncidentBuilder> All => _all;

    /// <summary>The incidents that a finding with this description could belong to.</summary>
    public IEnumerable<IncidentBuilder> CandidatesFor(EventDescription found) =>
        found.Source is { } source && _scansBySource.TryGetValue(source, out var scans)
            ? scans.Concat(_unindexed)
            : _unindexed;

    public IEnumerable<IncidentBuilder> ScansFrom(Prefix source) => _scansBySource.GetValueOrDefault(source) ?? [];

    public void Add(IncidentBuilder incident)
    {
        _all.Add(incident);
        if (incident.What.Kind.IsScan() && incident.What.Source is { } source)
        {
            _scansBySource.TryAdd(source, []);
            _scansBySource[source].Add(incident);
        }
        else
        {
            _unindexed.Add(incident);
        }
    }

    public void Remove(IncidentBuilder incident)
    {
        _all.Remove(incident);
        if (!_unindexed.Remove(incident) && incident.What.Source is { } source
            && _scansBySource.TryGetValue(source, out var scans) && scans.Remove(incident) && scans.Count == 0)
        {
            _scansBySource.Remove(source);
        }
    }

    public void RemoveAll(Predicate<IncidentBuilder> isRemoved)
    {
        if (_all.RemoveAll(isRemoved) == 0)
        {
            return;
        }

        _unindexed.RemoveAll(isRemoved);
        foreach (var (source, scans) in _scansBySource)
        {
            if (scans.RemoveAll(isRemoved) > 0 && scans.Count == 0)
            {
                _scansBySource.Remove(source);
            }
        }
    }
}
