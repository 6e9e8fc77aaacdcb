using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;

namespace Anomaly.Host.Service;

/// <summary>The service's settings as they were last read without a fault.</summary>
/// <param name="reread">Throws a <see cref="CommandException"/> that lists the faults.</param>
internal sealed class LiveSettings(SettingValues first, Func<SettingValues> reread)
{
    private readonly Lock _gate = new();

    public event Action<SettingValues>? Changed;

    public SettingValues AtStart { get; } = first;

    public SettingValues Current { get; private set; } = first;

    /// <returns>The names of the settings that differ from the start, and take effect only at the next.</returns>
    /// <exception cref="CommandException">The settings are faulty, and the old ones stay.</exception>
    public IReadOnlyList<string> Reload()
    {
        lock (_gate)
        {
            Current = reread();
            Changed?.Invoke(Current);
            var reloadable = ServiceFeatures.All.SelectMany(feature => feature.Reloadable).Select(each => each.Name);
            return [.. Current.NamesThatDifferFrom(AtStart).Except(reloadable)];
        }
    }
}
