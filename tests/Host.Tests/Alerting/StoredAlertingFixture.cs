using System.Data.Common;
using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using Anomaly.Core;
using Anomaly.Host.Alerting;
using Anomaly.Host.Api;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Host.Storage;
using Anomaly.Storage;
using Anomaly.Storage.Sql;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace Anomaly.Host.Tests.Alerting;

/// <summary>Alerting with its routes, on an SQLite file that the test can make unavailable.</summary>
internal sealed class StoredAlertingFixture : IAsyncDisposable
{
    private readonly WebApplication _application;

    private StoredAlertingFixture(string folder, string webhook)
    {
        var feature = new AlertingFeature();
        var settings = SettingValues.Gather(
            new Dictionary<ISetting, string[]>(), feature.Settings, name => name == "ANOMALY_WEBHOOK" ? webhook : null);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore().ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions));
        builder.Services.AddSingleton(TimeProvider.System).AddSingleton(new LiveSettings(settings, () => settings));
        builder.Services.AddSingleton(_ => new DataFolder(folder)).AddSingleton<SqliteEngine>();
        builder.Services.AddSingleton<IDatabaseEngine>(
            all => new FlakyDatabaseEngine(all.GetRequiredService<SqliteEngine>(), this));
        builder.Services.AddSingleton<IRetentionLimits, LiveRetentionLimits>()
            .AddSingleton<StoreHealth>().AddSingleton<Database>();
        feature.AddTo(builder.Services, settings);
        _application = builder.Build();
        feature.Map(_application);
    }

    public bool IsDatabaseAway { get; set; }

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public static async Task<StoredAlertingFixture> StartAsync(string folder, string webhook)
    {
        var fixture = new StoredAlertingFixture(folder, webhook);
        await fixture._application.Services.GetRequiredService<Database>().MigrateAsync(default);
        await fixture._application.StartAsync();
        fixture.Http.BaseAddress = new Uri(fixture._application.Urls.Single());
        return fixture;
    }

    public void Process(params IEnumerable<Incident> incidents) =>
        incidents.ToList().ForEach(_application.Services.GetRequiredService<IIncidentListener>().OnIncident);

    /// <summary>The page of deliveries, once it lists the given number of them.</summary>
    public async Task<JsonElement> UntilListedAsync(int count, string query)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            var page = await Http.GetFromJsonAsync<JsonElement>($"/deliveries?{query}");
            if (page.GetProperty("deliveries").GetArrayLength() == count)
            {
                return page;
            }

            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(1), $"{page}");
            await Task.Delay(10);
        }
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await _application.StopAsync();
        await _application.DisposeAsync();
    }

    private sealed class FlakyDatabaseEngine(IDatabaseEngine real, StoredAlertingFixture fixture) : IDatabaseEngine
    {
        public string Kind => real.Kind;

        public string Location => real.Location;

        public Task<DbConnection> OpenAsync(CancellationToken cancellation) =>
            fixture.IsDatabaseAway ? throw new IOException("away") : real.OpenAsync(cancellation);

        public Task<DbTransaction> BeginExclusiveAsync(DbConnection connection) => real.BeginExclusiveAsync(connection);

        public Task<long?> UsedBytesAsync(DbConnection connection) => real.UsedBytesAsync(connection);

        public Task<bool> ShrinkAsync(DbConnection connection) => real.ShrinkAsync(connection);

        public string Explain(Exception failure) => real.Explain(failure);

        public void Dispose() => real.Dispose();
    }
}
