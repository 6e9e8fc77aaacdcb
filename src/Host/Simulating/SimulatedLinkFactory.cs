using Anomaly.Host.Settings;
using Anomaly.Simulation;
using static Anomaly.Host.Simulating.SimulationSettings;

namespace Anomaly.Host.Simulating;

/// <summary>The simulated link that the settings describe.</summary>
internal static class SimulatedLinkFactory
{
    /// <exception cref="ArgumentException">The link or an anomaly cannot be simulated.</exception>
    public static SimulatedLink LinkOf(SettingValues settings)
    {
        var link = settings.Get(Sample) ? Scenarios.Sample() : ScenarioLink(settings);
        var isV5 = settings.Get(Export) == ExportFormat.NetflowV5;
        if (isV5 && link.Options.Sampling > ExportEncoder.MostV5Sampling)
        {
            throw new ArgumentException($"NetFlow v5 cannot announce a sampling above {ExportEncoder.MostV5Sampling}.");
        }

        link = isV5 || settings.Get(Ipv4Only) ? link.WithoutIpv6() : link;
        var options = link.Options with { View = settings.Get(View) ?? LinkView.Both };
        return new SimulatedLink(options, [.. link.Anomalies, .. RequestedAnomalies(settings, options.Start)]);
    }

    /// <summary>With --anomaly the default scenario is quiet, so only the requested anomalies appear.</summary>
    public static string ScenarioOf(SettingValues settings) =>
        settings.Get(Scenario)
        ?? (settings.Get(Anomalies).Count > 0 ? Scenarios.QuietName : Scenarios.MixedName);

    public static IEnumerable<AnomalySpec> RequestedAnomalies(SettingValues settings, DateTimeOffset start) =>
        settings.Get(Anomalies).Select(anomaly => anomaly.From(start));

    private static SimulatedLink ScenarioLink(SettingValues settings)
    {
        var scenario = ScenarioOf(settings);
        var usual = Scenarios.OptionsOf(scenario, settings.Get(Seed));
        var now = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        var options = usual with
        {
            Start = settings.Get(Start) ?? (settings.Get(Send) is null ? usual.Start : now),
            Sampling = settings.Get(InputSettings.Sampling) ?? usual.Sampling,
            RecordsPerMinute = settings.Get(RecordsPerMinute) ?? usual.RecordsPerMinute,
        };
        return Scenarios.Named(scenario, options, settings.Get(Duration));
    }
}
