using System.Runtime.InteropServices;
using Anomaly.Host.Service;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Reloading;

/// <summary>Reloads the settings on SIGHUP, and when a settings file changes.</summary>
internal sealed class ReloadTriggers : BackgroundService
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    private readonly SettingsFileWatcher _files;
    private readonly SemaphoreSlim _sighups = new(0);
    private readonly LiveSettings _settings;
    private readonly SettingsReloader _reloader;
    private readonly PosixSignalRegistration? _signal;

    public ReloadTriggers(LiveSettings settings, SettingsReloader reloader)
    {
        (_settings, _reloader) = (settings, reloader);
        _files = new SettingsFileWatcher(settings.Reloadable);
        _files.Track(settings.Current);

        // On Windows the signal means that the console is closing.
        _signal = OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
        {
            signal.Cancel = true;
            _sighups.Release();
        });
    }

    public override void Dispose()
    {
        _signal?.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var followed = _settings.AtStart;
        while (true)
        {
            if (await _sighups.WaitAsync(PollInterval, stoppingToken))
            {
                _reloader.Reload("SIGHUP");
            }
            else if (_files.Poll())
            {
                _reloader.Reload("a file has changed");
            }
            else if (_reloader.Last.Faults is not null && !_files.IsChanging)
            {
                // Retry: the error may be in a file that only the rejected settings name, which is not watched yet.
                _reloader.Reload("the errors are fixed", isRetry: true);
            }

            if (followed != _settings.Current)
            {
                followed = _settings.Current;
                _files.Track(followed);
            }
        }
    }
}
