using System.Net.Http.Json;
using System.Text.Json;
using Anomaly.Host.Api;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Host.Storage;
using Anomaly.Storage.Tests;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Tests.Storage;

/// <summary>The storage feature alone, with its routes on a loopback port.</summary>
internal sealed class StoreApiFixture : StoreFixture
{
    private WebApplication? _application;

    public HttpClient Http { get; private set; } = new();

    public override async Task StartAsync()
    {
        await base.StartAsync();
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(_application!.Urls.Single()) };
    }

    public override async Task StopAsync()
    {
        await base.StopAsync();
        Http.Dispose();
    }

    public Task<JsonElement> GetAsync(string route) => Http.GetFromJsonAsync<JsonElement>(route);

    public async Task<string[]> ListedIdsAsync(string query = "")
    {
        var page = await GetAsync($"/incidents?{query}");
        return [.. page.GetProperty("incidents").EnumerateArray().Select(TestFindings.IdOf)];
    }

    protected override IHost Build()
    {
        var feature = new StorageFeature();
        var flags = new Dictionary<ISetting, string[]> { [StorageSettings.Data] = [DataFolder] };
        if (PostgresUrl is not null)
        {
            flags[StorageSettings.Store] = [PostgresUrl];
        }

        var settings = SettingValues.Gather(flags, feature.Settings, _ => null);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore().AddSingleton<ErrorResponseMiddleware>()
            .AddSingleton(new LiveSettings(settings, () => settings))
            .Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true)
            .ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions));
        feature.AddTo(builder.Services, settings);
        AddTestServices(builder);
        _application = builder.Build();
        _application.UseMiddleware<ErrorResponseMiddleware>();
        feature.Map(_application);
        return _application;
    }
}
