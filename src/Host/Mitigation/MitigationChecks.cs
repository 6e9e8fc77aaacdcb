using Anomaly.Host.Collecting;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Mitigation;

/// <summary>The faults of settings that would show only in the middle of an attack.</summary>
internal static class MitigationChecks
{
    public static IEnumerable<string> FaultsOf(SettingValues settings) =>
        settings.Get(MitigationSettings.Mode) is MitigationMode.Off
            ? FaultsOfMeans(settings)
            : FaultsOfMeans(settings).Concat(Needs(settings));

    private static IEnumerable<string> FaultsOfMeans(SettingValues settings)
    {
        if (settings.Get(MitigationSettings.NotifyScript) is { } script && !ChildProgram.CanRun(script))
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
        if (hasGoBgp && !ChildProgram.CanRun(client))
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
