using Anomaly.Host.Service;
using Anomaly.Storage;

namespace Anomaly.Host.Storage;

/// <summary>The retention limits from the current settings, so that a reload changes them.</summary>
internal sealed class LiveRetentionLimits(LiveSettings settings) : IRetentionLimits
{
    public TimeSpan MaxAge => settings.Current.Get(StorageSettings.Retention);

    public long MaxBytes => settings.Current.Get(StorageSettings.RetentionSize);
}
