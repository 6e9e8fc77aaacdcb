using System.Collections.Concurrent;
using System.Net.Http.Json;
using System.Text.Json;
using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Host.Storage;
using Anomaly.Host.Storage.Incidents;
using Anomaly.Host.Storage.Series;
using Anomaly.Host.Storage.Sql;
using Dapper;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Tests.Storage;

/// <summary>The store alone, with its routes on a loopback port and a listener.</summary>
internal sealed class StoreBench : IAsyncDisposable, IIncidentListener
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly ScratchFolder _scratch = new();
    private WebApplication? _application;

    public StoreBench(params (string Name, string Value)[] settings)
    {
        Settings = settings.ToDictionary();
        Settings.TryAdd("data", _scratch.PathOf("data"));
    }

    public Dictionary<string, string> Settings { get; }

    public Action<IServiceCollection>? Adjust { get; set; }

    public ShiftedClock Clock { get; } = new();

    public LogLines Log { get; } = new();

    public ConcurrentQueue<Incident> Heard { get; } = new();

    public HttpClient Http { get; private set; } = new();

    public T Get<T>()
        where T : notnull => _application!.Services.GetRequiredService<T>();

    public void OnIncident(Incident incident) => Heard.Enqueue(incident);

    /// <summary>Starts it, or stops it and starts it again on the same data.</summary>
    public async Task<StoreBench> StartAsync()
    {
        await StopAsync();
        Heard.Clear();
        var feature = new StorageFeature();
        var flags = Settings.ToDictionary(
            each => feature.Settings.Single(setting => setting.Name == each.Key), each => new[] { each.Value });
        var settings = SettingValues.Gather(flags, feature.Settings, _ => null);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Logging.AddProvider(Log);
        builder.Services.AddRoutingCore().AddSingleton<ErrorAnswers>().AddSingleton<TimeProvider>(Clock)
            .AddSingleton(new LiveSettings(settings, () => settings))
            .Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true)
            .ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions));
        feature.AddTo(builder.Services, settings);
        Adjust?.Invoke(builder.Services);
        builder.Services.AddSingleton<IIncidentListener>(this);
        _application = builder.Build();
        _application.UseMiddleware<ErrorAnswers>();
        feature.Map(_application);
        await _application.StartAsync();
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(_application.Urls.Single()) };
        return this;
    }

    public async Task StopAsync()
    {
        if (_application is { } application)
        {
            _application = null;
            if (application.Lifetime.ApplicationStarted.IsCancellationRequested)
            {
                await application.StopAsync().WaitAsync(Patience);
            }

            await application.DisposeAsync();
        }

        Http.Dispose();
    }

    public async Task StoreAsync(params IEnumerable<Incident> incidents)
    {
        incidents.ToList().ForEach(Get<IFindingsSink>().Record);
        await UntilStoredAsync();
    }

    public async Task StoreAsync(IEnumerable<BinReport> bins)
    {
        bins.ToList().ForEach(Get<IFindingsSink>().Record);
        await Get<BinWriter>().WriteSoon().WaitAsync(Patience);
    }

    public Task UntilStoredAsync() =>
        UntilAsync(() => Get<RecentIncidents>().Unwritten().Count + Get<BinWriter>().Waiting == 0);

    public Task<JsonElement> GetAsync(string route) => Http.GetFromJsonAsync<JsonElement>(route);

    public async Task<string[]> IdsAsync(string query = "") =>
        [.. (await GetAsync($"/incidents?{query}")).GetProperty("incidents").EnumerateArray().Select(Made.IdOf)];

    public Task<long> SqlAsync(string sql) =>
        Get<Database>().RunAsync(connection => connection.ExecuteScalarAsync<long>(sql), CancellationToken.None);

    public Task UntilAsync(Func<bool> condition) => Wait.UntilAsync(condition, () => string.Join('\n', Log.Lines));

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _scratch.Dispose();
    }
}
