using Anomaly.Host.Service;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Commands;

internal sealed class ServeCommand : ICommand
{
    private static readonly Setting<bool> OnlyCheck = new(
        "check", null, "Check the settings and the files that they name, and do not start.",
        false, Values.Switch);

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
            invocation.Surroundings.Output.Write("The settings are valid.\n"u8);
            return;
        }

        using var application = ServiceHost.Build(new LiveSettings(invocation.Settings, invocation.RereadSettings));
        new ServiceRun(application).RunAsync(invocation.Cancellation).GetAwaiter().GetResult();
    }
}
