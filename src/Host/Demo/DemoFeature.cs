using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Microsoft.Extensions.DependencyInjection;

namespace Anomaly.Host.Demo;

/// <summary>Feeds the service with simulated traffic, and sets "demo" in the status.</summary>
internal sealed class DemoFeature : IServiceFeature, IStatusSource
{
    public IReadOnlyList<ISetting> Settings => [];

    public void AddTo(IServiceCollection services, SettingValues settings) => services
        .AddSingleton<IStatusSource>(this)
        .AddSingleton<DemoHistory>()
        .AddHostedService<DemoFlowExporter>();

    public IEnumerable<(string Key, object? Value)> Status() => [("demo", true)];

    public IEnumerable<string> Problems() => [];
}
