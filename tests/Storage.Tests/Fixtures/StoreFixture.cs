using System.Collections.Concurrent;
using Anomaly.Core;
using Anomaly.Storage.Findings;
using Anomaly.Storage.Incidents;
using Anomaly.Storage.Series;
using Anomaly.Storage.Sql;
using Anomaly.Storage.Wiring;
using Dapper;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace Anomaly.Storage.Tests;

/// <summary>The stores and their workers, with a listener. The clock runs at normal speed unless stopped.</summary>
internal class StoreFixture : IAsyncDisposable, IIncidentListener, IRetentionLimits
{
    private static readonly TimeSpan WaitTimeout = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(20);

    private readonly ScratchFolder _scratch = new();
    private readonly Timer _ticks;
    private IHost? _host;

    public StoreFixture()
    {
        DataFolder = _scratch.PathOf("data");
        _ticks = new Timer(_ => Clock.Advance(Tick), state: null, Tick, Tick);
    }

    public string DataFolder { get; set; }

    /// <summary>Null for SQLite.</summary>
    public string? PostgresUrl { get; set; }

    public TimeSpan MaxAge { get; set; } = TimeSpan.FromDays(90);

    public long MaxBytes { get; set; } = long.MaxValue;

    public Action<IServiceCollection>? Adjust { get; set; }

    public FakeTimeProvider Clock { get; } = new(TestFindings.Noon.AddHours(1));

    public CapturingLogger Log { get; } = new();

    public ConcurrentQueue<Incident> Received { get; } = new();

    public T Get<T>()
        where T : notnull => _host!.Services.GetRequiredService<T>();

    public void OnIncident(Incident incident) => Received.Enqueue(incident);

    /// <summary>Changes the date, and fires no timer.</summary>
    public void SkipTime(TimeSpan time) => Clock.AdjustTime(Clock.GetUtcNow() + time);

    public void StopClock() => _ticks.Change(Timeout.Infinite, Timeout.Infinite);

    /// <summary>Starts it, or stops it and starts it again on the same data.</summary>
    public virtual async Task StartAsync()
    {
        await StopAsync();
        Received.Clear();
        _host = Build();
        await _host.StartAsync();
    }

    public virtual async Task StopAsync()
    {
        if (_host is not { } host)
        {
            return;
        }

        _host = null;
        if (host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStarted.IsCancellationRequested)
        {
            await host.StopAsync().WaitAsync(WaitTimeout);
        }

        await ((IAsyncDisposable)host).DisposeAsync();
    }

    public async Task StoreAsync(params IEnumerable<Incident> incidents)
    {
        incidents.ToList().ForEach(Get<IIncidentAndBinSink>().Record);
        await UntilStoredAsync();
    }

    public async Task StoreAsync(IEnumerable<BinReport> bins)
    {
        bins.ToList().ForEach(Get<IIncidentAndBinSink>().Record);
        await Get<ClosedBinWriter>().WriteSoon().WaitAsync(WaitTimeout);
    }

    public Task UntilStoredAsync() =>
        UntilAsync(() => Get<RecentIncidents>().Unwritten().Count + Get<ClosedBinWriter>().Waiting == 0);

    public async Task<string[]> IdsAsync(IncidentState? state = null, int count = 100)
    {
        var page = await Get<IncidentStore>().ListAsync(new IncidentFilter { State = state }, count, default);
        return [.. page.Incidents.Select(stored => stored.Id)];
    }

    public Task<long> SqlAsync(string sql) =>
        Get<Database>().RunAsync(connection => connection.ExecuteScalarAsync<long>(sql), CancellationToken.None);

    public Task UntilAsync(Func<bool> condition) => Wait.UntilAsync(condition, () => string.Join('\n', Log.Lines));

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        await _ticks.DisposeAsync();
        _scratch.Dispose();
    }

    protected virtual IHost Build()
    {
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(settings: null);
        builder.Services.AddMetrics().AddSingleton<IRetentionLimits>(this);
        builder.Services.AddStorage(DataFolder, PostgresUrl is null ? null : PostgresAddress.Parse(PostgresUrl));
        AddTestServices(builder);
        return builder.Build();
    }

    protected void AddTestServices(IHostApplicationBuilder builder)
    {
        builder.Logging.AddProvider(Log);
        Adjust?.Invoke(builder.Services);
        builder.Services.AddSingleton<TimeProvider>(Clock).AddSingleton<IIncidentListener>(this);
    }
}
