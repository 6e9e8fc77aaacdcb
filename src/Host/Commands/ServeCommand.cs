using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Host.Startup;

namespace Anomaly.Host.Commands;

internal sealed class ServeCommand : ICommand
{
    private static readonly Setting<bool> OnlyCheck = new(
        "check", null, "Check the settings and the files that they name, and do not start.",
        false, ValueParser.Switch);

    public static IReadOnlyList<ISetting> AllSettings { get; } =
        [.. ServiceFeatures.All.SelectMany(feature => feature.Settings).Distinct()];

    public string Description => "Collect flows from routers, detect, notify and mitigate.";

    public string Example => "anomaly serve --networks 100.64.0.0/16 --data /var/lib/anomaly";

    public bool TakesInputs => false;

    public bool StopsByItself => true;

    public IReadOnlyList<ISetting> Settings => [.. AllSettings, OnlyCheck];

    public IEnumerable<string> Check(SettingValues settings) =>
        ServiceFeatures.All.SelectMany(feature => feature.Check(settings));

    public void Run(Invocation invocation)
    {
        if (invocation.Settings.Get(OnlyCheck))
        {
            invocation.ProcessContext.Output.Write("The settings are valid.\n"u8);
            return;
        }

        var settings = new LiveSettings(invocation.Settings, invocation.RereadSettings)
        {
            Reloadable = ServiceFeatures.Reloadable,
        };
        using var application = ServiceHost.Build(settings);
        new ServiceRunner(application).RunAsync(invocation.Cancellation).GetAwaiter().GetResult();
    }
}
