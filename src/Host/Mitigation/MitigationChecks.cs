using Anomaly.Core;
using Anomaly.Host.Collecting;
using Anomaly.Host.Settings;
using Anomaly.Mitigation.Bans;

namespace Anomaly.Host.Mitigation;

/// <summary>Finds errors in the mitigation settings that would otherwise appear only during an attack.</summary>
internal static class MitigationChecks
{
    public static IEnumerable<string> FaultsOf(SettingValues settings) =>
        settings.Get(MitigationSettings.Mode) is MitigationMode.Off
            ? FaultsOfOutputs(settings)
            : FaultsOfOutputs(settings).Concat(Needs(settings));

    private static IEnumerable<string> FaultsOfOutputs(SettingValues settings)
    {
        if (settings.Get(MitigationSettings.NotifyScript) is { } script && ExecutableSearch.Find(script) is null)
        {
            yield return $"--notify-script: {script} is not an executable file";
        }

        var hasExaBgp = settings.Get(MitigationSettings.ExaBgp) is not null;
        var hasGoBgp = settings.Get(MitigationSettings.GoBgp) is not null;
        if (hasExaBgp && hasGoBgp)
        {
            yield return "--exabgp and --gobgp exclude each other; name the daemon that you run";
        }

        if (hasExaBgp && OperatingSystem.IsWindows())
        {
            yield return "--exabgp needs a named pipe of Unix; on Windows use --gobgp";
        }

        var client = settings.Get(MitigationSettings.GoBgpClient);
        if (hasGoBgp && ExecutableSearch.Find(client) is null)
        {
            yield return $"--gobgp needs GoBGP's client, and '{client}' is not found; name it with --gobgp-client";
        }
    }

    private static IEnumerable<string> Needs(SettingValues settings)
    {
        if (settings.Get(NetworkSettings.Networks) is [])
        {
            yield return "--mitigate needs --networks, as only your own addresses may be banned";
        }

        if (settings.Get(CollectingSettings.Exporters) is [])
        {
            yield return "--mitigate needs --exporters, or a forged datagram could blackhole a customer";
        }

        if (settings.Get(MitigationSettings.ExaBgp) is null
            && settings.Get(MitigationSettings.GoBgp) is null
            && !settings.Get(MitigationSettings.DryRun))
        {
            yield return "--mitigate needs --exabgp or --gobgp, or else --dry-run";
        }
    }
}
