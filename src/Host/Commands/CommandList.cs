using Anomaly.Host.Commands.Bans;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Commands;

/// <summary>The register of commands, in the order of the help.</summary>
internal static class CommandList
{
    /// <summary>Only the one that is named is made: the service's settings alone would slow every start.</summary>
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

    /// <summary>Made only as far as they are asked for.</summary>
    public static IEnumerable<ISetting> AllSettings =>
        ByName.Values.SelectMany(make => make().Settings).Prepend(CommonSettings.Config);
}
