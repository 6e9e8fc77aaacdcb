using Anomaly.Host.Service;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Reloading;

/// <summary>
/// Notices changes of the configuration and of the files that reloadable settings name. It looks instead of being
/// told, which also works on network mounts and for links that are swapped, as Kubernetes does.
/// </summary>
internal sealed class WatchedFiles
{
    private readonly Dictionary<string, Stamp?> _stamps = [];
    private bool _hasChanged;

    /// <summary>True while a file may be half written.</summary>
    public bool IsChanging => _hasChanged;

    public void Follow(SettingValues settings)
    {
        var items = ServiceFeatures.All
            .SelectMany(feature => feature.Reloadable)
            .Append(CommonSettings.Config)
            .Select(settings.TextOf)
            .SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries).Append(text));
        var named = items.SelectMany(item => item.Split([' ', '=']).Append(item)).ToHashSet();
        foreach (var path in _stamps.Keys.Except(named).ToList())
        {
            _stamps.Remove(path);
        }

        foreach (var path in named.Where(File.Exists))
        {
            _stamps.TryAdd(path, StampOf(path));
        }
    }

    /// <returns>True once after a change, at the first look that finds the files as the one before did.</returns>
    public bool Look()
    {
        var hadChanged = _hasChanged;
        _hasChanged = false;
        foreach (var (path, before) in _stamps.ToList())
        {
            _stamps[path] = StampOf(path);
            _hasChanged |= _stamps[path] != before;
        }

        return hadChanged && !_hasChanged;
    }

    private static Stamp? StampOf(string path)
    {
        try
        {
            var named = new FileInfo(path);
            var file = named.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? named;
            return new Stamp(file.FullName, file.LastWriteTimeUtc, file.Length);
        }
        catch (Exception gone) when (gone is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private sealed record Stamp(string Target, DateTime Written, long Length);
}
