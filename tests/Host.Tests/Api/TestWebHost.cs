using Anomaly.Host.Api;
using Anomaly.Host.Commands;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Host.Startup;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Anomaly.Host.Tests.Api;

/// <summary>The web server in this process on a loopback port, with routes and workers that a test makes up.</summary>
internal sealed class TestWebHost : IServiceFeature, IAsyncDisposable
{
    private WebApplication? _application;

    public Action<IServiceCollection> Services { get; init; } = _ => { };

    public Action<IEndpointRouteBuilder> Routes { get; init; } = _ => { };

    public IReadOnlyList<IServiceFeature> Features { get; init; } = [new ApiFeature()];

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public WebApplication Application => _application!;

    /// <summary>As --http takes it.</summary>
    public string Address => new Uri(Application.Urls.Single()).Authority;

    IReadOnlyList<ISetting> IServiceFeature.Settings => [];

    /// <param name="settings">Such as "http=127.0.0.1:80". Of two with one name, the last counts.</param>
    public static SettingValues SettingsOf(params string[] settings) => SettingValues.Gather(
        settings.Select(each => each.Split('=', 2)).GroupBy(pair => pair[0]).ToDictionary(
            named => ServeCommand.AllSettings.Single(setting => setting.Name == named.Key),
            named => new[] { named.Last()[1] }),
        ServeCommand.AllSettings,
        _ => null);

    public TestWebHost Build(params string[] settings)
    {
        var values = SettingsOf(["http=127.0.0.1:0", "listen=127.0.0.1:0", "log-level=error", .. settings]);
        _application = ServiceHost.Build(new LiveSettings(values, () => values), [.. Features, this]);
        return this;
    }

    public async Task<TestWebHost> StartAsync(params string[] settings)
    {
        await Build(settings).Application.StartAsync();
        Http.BaseAddress = new Uri(Application.Urls.Single());
        return this;
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await Application.DisposeAsync();
    }

    void IServiceFeature.AddTo(IServiceCollection services, SettingValues settings) => Services(services);

    void IServiceFeature.Map(IEndpointRouteBuilder api) => Routes(api);
}
