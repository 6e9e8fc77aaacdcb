using System.Diagnostics.Metrics;
using Anomaly.Alerting.Channels;
using Anomaly.Alerting.Deliveries;
using Anomaly.Alerting.Notifications;
using Anomaly.Alerting.Persistence;
using Anomaly.Alerting.Silences;
using Anomaly.Alerting.Workers;
using Anomaly.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Anomaly.Alerting.Tests;

/// <summary>Alerting without a database, under a clock that moves only when the test moves it.</summary>
internal sealed class AlertingFixture : IAsyncDisposable
{
    public static readonly DateTimeOffset Morning = new(2026, 3, 2, 9, 0, 0, TimeSpan.Zero);

    private readonly ServiceProvider _services = new ServiceCollection().AddMetrics().BuildServiceProvider();
    private readonly CancellationTokenSource _stop = new();
    private Task _workers = Task.CompletedTask;

    public AlertingFixture(
        Severity least = Severity.Warning, int limit = 10, IAlertChannel[]? channels = null,
        LeaderGuard? leaderGuard = null)
    {
        var policy = new AlertPolicy(least, limit, RetryFor: TimeSpan.FromHours(1));
        var metrics = new AlertMetrics(_services.GetRequiredService<IMeterFactory>());
        channels ??= [new ScriptedChannel("only")];
        leaderGuard ??= LeaderGuard.Always;
        Silences = new SilenceManager(WriteBuffer, Clock);
        Outbox = new AlertOutbox(
            channels, policy, leaderGuard, WriteBuffer, metrics, Clock, NullLogger<AlertOutbox>.Instance);
        Dispatcher = new AlertDispatcher(policy, Outbox, Silences, WriteBuffer, metrics, Clock);
        Status = new AlertStatus(Dispatcher, Outbox, Silences, WriteBuffer, metrics);
    }

    public FakeTimeProvider Clock { get; } = new(Morning);

    public AlertWriteBuffer WriteBuffer { get; } = new();

    public SilenceManager Silences { get; }

    public AlertOutbox Outbox { get; }

    public AlertDispatcher Dispatcher { get; }

    public AlertStatus Status { get; }

    public List<Delivery> Deliveries =>
        [.. WriteBuffer.Unsaved().OfType<Delivery>().OrderBy(delivery => delivery.Place)];

    /// <summary>Such as "a.1 opened".</summary>
    public string[] Sent => [.. Deliveries.Select(each => $"{each.Alert.Id} {WireName.Of(each.Alert.Event)}")];

    public static Incident Flood(string id = "a", Severity severity = Severity.Warning) => new()
    {
        Id = id,
        State = IncidentState.Active,
        Start = Morning.AddMinutes(-1),
        End = Morning,
        Detected = Morning,
        Partition = "all",
        Severity = severity,
        Kind = IncidentKind.Ddos,
        Target = Prefix.Parse("100.64.3.7"),
        PeakBps = 4_100_000_000,
        Summary = "SYN flood at 100.64.3.7",
    };

    public static Incident Ended(Incident incident) => incident with { State = IncidentState.Ended };

    public static Alert AlertOf(Incident incident) =>
        new NotificationState(incident.Id, NotificationPhase.Held, Morning)
            .After(AlertEvent.Opened, incident, Morning)
            .AlertOf(AlertEvent.Opened, incident);

    public void Process(params IEnumerable<Incident> incidents) => incidents.ToList().ForEach(Dispatcher.Process);

    public void Advance(TimeSpan time)
    {
        Clock.Advance(time);
        Dispatcher.Review();
    }

    public void StartWorkers() =>
        _workers = Task.WhenAll(Outbox.Workers.Select(worker => worker.RunAsync(Dispatcher.Firing, _stop.Token)));

    public Task UntilAsync(Func<bool> condition) => Wait.UntilAsync(
        condition,
        state: () => string.Join('\n', Deliveries),
        nudge: () => Outbox.Workers.ToList().ForEach(worker => worker.Queue.Added.Set()));

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _workers;
        _stop.Dispose();
        await _services.DisposeAsync();
    }
}
