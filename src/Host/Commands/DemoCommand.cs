using System.ComponentModel;
using System.Diagnostics;
using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Host.Collecting;
using Anomaly.Host.Demo;
using Anomaly.Host.Detecting;
using Anomaly.Host.Mitigation;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Host.Startup;
using Anomaly.Host.Storage;
using Anomaly.Host.Telemetry;
using Anomaly.Host.Terminal;
using Anomaly.Simulation;

namespace Anomaly.Host.Commands;

/// <summary>
/// Runs the service on simulated traffic. It accepts no alert, mitigation or database settings, so a production
/// configuration cannot make it send alerts, ban addresses, or write to the real store.
/// </summary>
internal sealed class DemoCommand : ICommand
{
    private static readonly ApiFeature Api = new();

    private static readonly Setting<bool> NoBrowser = new(
        "no-browser", null, "Only print the console's address, and do not open it.", false, ValueParser.Switch);

    private static readonly Setting<IReadOnlyList<ListenAddress>> Listen = new(
        "listen", "HOST:PORT", "Where the simulated router sends to. Default: a free port on loopback.",
        [new("127.0.0.1", 0)], ListenAddress.ParseList)
    { TakesList = true };

    private static readonly Setting<string?> Data = new(
        "data", "DIR", "Where the demo creates its folder, which is removed on exit. Default: the temporary folder.",
        null, ValueParser.FilePath);

    public string Description => "Run the service on simulated traffic with attacks, and open its console.";

    public string Example => "anomaly demo --http 127.0.0.1:8090";

    public bool TakesInputs => false;

    public bool StopsByItself => true;

    public IReadOnlyList<ISetting> Settings { get; } = [.. Api.Settings, Listen, Data, NoBrowser];

    public IEnumerable<string> Check(SettingValues settings) => Api.Check(settings);

    public void Run(Invocation invocation)
    {
        var parent = invocation.Settings.Get(Data) ?? Path.GetTempPath();
        var folder = Path.Combine(parent, $"anomaly-demo-{Guid.NewGuid():N}");
        invocation.ProcessContext.Error.WriteLine("anomaly: simulating and evaluating four hours of an ISP's link");
        try
        {
            Serve(invocation, SettingsOf(invocation.Settings, folder));
        }
        finally
        {
            if (Directory.Exists(folder))
            {
                Directory.Delete(folder, recursive: true);
            }
        }
    }

    private static SettingValues SettingsOf(SettingValues given, string folder) => given.With(
        (StorageSettings.Data, folder),
        (CollectingSettings.Listen, $"{given.Get(Listen)[0].Host}:{given.Get(Listen)[0].Port}"),
        (CollectingSettings.Exporters, "127.0.0.1"),
        (NetworkSettings.Networks, string.Join(',', SimulatedLink.Networks)),
        (MitigationSettings.Mode, "flowspec"),
        (MitigationSettings.DryRun, "true"),
        (TelemetrySettings.Level, "error"));

    private static void Serve(Invocation invocation, SettingValues settings)
    {
        var features = ServiceFeatures.All.ToList();
        features.Insert(features.FindIndex(feature => feature is DetectingFeature), new DemoFeature());

        using var application = ServiceHost.Build(new LiveSettings(settings, () => settings), features);
        application.Lifetime.ApplicationStarted.Register(() =>
        {
            var url = application.Urls.Single();
            invocation.ProcessContext.Error.WriteLine($"anomaly: the demo is at {url}; Ctrl-C ends it");
            if (!settings.Get(NoBrowser) && HasDesktop(invocation.ProcessContext))
            {
                Browse(url);
            }
        });
        new ServiceRunner(application).RunAsync(invocation.Cancellation).GetAwaiter().GetResult();
    }

    private static bool HasDesktop(ProcessContext processContext) =>
        processContext.OutputIsTerminal
        && (!OperatingSystem.IsLinux()
            || processContext.Variables.Keys.Any(name => name is "DISPLAY" or "WAYLAND_DISPLAY"));

    private static void Browse(string url)
    {
        try
        {
            Process.Start(new ProcessStartInfo(url) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            // There is no browser, and the address has been printed.
        }
    }
}
