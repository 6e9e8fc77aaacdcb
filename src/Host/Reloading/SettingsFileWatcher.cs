using Anomaly.Host.Settings;

namespace Anomaly.Host.Reloading;

/// <summary>
/// Detects changes to the configuration file and to the files that reloadable settings name. It polls, because polling
/// also works on network mounts and with swapped symbolic links, which Kubernetes uses.
/// </summary>
internal sealed class SettingsFileWatcher(IReadOnlyList<ISetting> reloadable)
{
    private readonly Dictionary<string, FileStamp?> _stamps = [];
    private bool _hasChanged;

    /// <summary>True while a file may be half written.</summary>
    public bool IsChanging => _hasChanged;

    public void Track(SettingValues settings)
    {
        var items = reloadable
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

    /// <returns>True once after a change, at the first poll that finds no further change.</returns>
    public bool Poll()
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

    private static FileStamp? StampOf(string path)
    {
        try
        {
            var named = new FileInfo(path);
            var file = named.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? named;
            return new FileStamp(file.FullName, file.LastWriteTimeUtc, file.Length);
        }
        catch (Exception gone) when (gone is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private sealed record FileStamp(string Target, DateTime Written, long Length);
}
