using Anomaly.Core;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Snapshots;

namespace Anomaly.Detectors.Series;

/// <summary>Keeps one model of a method for the series of each of the operator's largest prefixes.</summary>
internal sealed class PrefixModels<TModel>(int maxModels, Func<TModel> create) : IPersistent
    where TModel : IPersistent
{
    /// <summary>With fewer active hosts, Poisson noise hides everything except a total outage.</summary>
    private const int MinHosts = 32;

    private readonly Dictionary<Prefix, TModel> _models = [];

    /// <summary>
    /// Returns each selected prefix's level in this bin, with its model. A prefix keeps its model until its baseline
    /// falls below half the minimum number of hosts.
    /// </summary>
    public List<(PrefixLevel Level, TModel Model)> Next(BinSketch bin)
    {
        var large = bin.Groups.Prefixes
            .Where(level => level.UsualHosts >= (_models.ContainsKey(level.Prefix) ? MinHosts / 2 : MinHosts))
            .OrderByDescending(level => (_models.ContainsKey(level.Prefix), level.UsualHosts))
            .Take(maxModels)
            .Select(level => (Level: level, Model: _models.TryGetValue(level.Prefix, out var model) ? model : create()))
            .ToList();
        _models.Clear();
        large.ForEach(each => _models[each.Level.Prefix] = each.Model);
        return large;
    }

    public void Persist(IArchive archive)
    {
        foreach (var prefix in archive.Keep("prefixes", _models.Keys.ToArray()))
        {
            _models.TryAdd(prefix, create());
            _models[prefix].Persist(archive.Part($"{prefix}"));
        }
    }
}
