using Anomaly.Host.Settings;

namespace Anomaly.Host.Commands;

/// <summary>All commands, in the order in which the help lists them.</summary>
internal static class CommandList
{
    /// <summary>
    /// Only the requested command is created: building the service's settings would slow every start.
    /// </summary>
    public static readonly OrderedDictionary<string, Func<ICommand>> ByName = new()
    {
        ["detect"] = () => new DetectCommand(),
        ["flows"] = () => new FlowsCommand(),
        ["serve"] = () => new ServeCommand(),
        ["demo"] = () => new DemoCommand(),
        ["test-alert"] = () => new TestAlertCommand(),
        ["silence"] = () => new SilenceCommand(),
        ["ban"] = () => new BanCommand(),
        ["unban"] = () => new UnbanCommand(),
        ["bans"] = () => new BansCommand(),
        ["simulate"] = () => new SimulateCommand(),
        ["evaluate"] = () => new EvaluateCommand(),
    };

    /// <summary>Lazy: commands are created only as far as the caller enumerates.</summary>
    public static IEnumerable<ISetting> AllSettings =>
        ByName.Values.SelectMany(make => make().Settings).Prepend(CommonSettings.Config);
}
