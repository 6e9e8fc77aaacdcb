using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;

namespace Anomaly.Host.Service;

/// <summary>The service's current settings: the last ones that were read without errors.</summary>
/// <param name="reread">Reads the settings, or throws a <see cref="CommandException"/> listing the errors.</param>
internal sealed class LiveSettings(SettingValues first, Func<SettingValues> reread)
{
    private readonly Lock _gate = new();

    public event Action<SettingValues>? Changed;

    /// <summary>The settings that take effect without a restart.</summary>
    public IReadOnlyList<ISetting> Reloadable { get; init; } = [];

    public SettingValues AtStart { get; } = first;

    public SettingValues Current { get; private set; } = first;

    /// <returns>The names of the settings that changed since startup and need a restart.</returns>
    /// <exception cref="CommandException">The new settings are invalid, and the old ones stay in effect.</exception>
    public IReadOnlyList<string> Reload()
    {
        lock (_gate)
        {
            Current = reread();
            Changed?.Invoke(Current);
            return [.. Current.NamesThatDifferFrom(AtStart).Except(Reloadable.Select(setting => setting.Name))];
        }
    }
}
