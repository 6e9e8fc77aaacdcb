using System.Diagnostics.Metrics;
using Anomaly.Core;
using Anomaly.Host.Alerting;
using Anomaly.Host.Alerting.Channels;
using Anomaly.Host.Alerting.Deciding;
using Anomaly.Host.Alerting.Delivering;
using Anomaly.Host.Alerting.Keeping;
using Anomaly.Host.Alerting.Silencing;
using Anomaly.Host.Service;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace Anomaly.Host.Tests.Alerting;

/// <summary>Alerting without a database, under a clock that moves only when the test moves it.</summary>
internal sealed class Office : IAsyncDisposable
{
    public static readonly DateTimeOffset Morning = new(2026, 3, 2, 9, 0, 0, TimeSpan.Zero);

    private readonly ServiceProvider _services = new ServiceCollection().AddMetrics().BuildServiceProvider();
    private readonly CancellationTokenSource _stop = new();
    private Task _couriers = Task.CompletedTask;

    public Office(
        Severity least = Severity.Warning, int limit = 10, IAlertChannel[]? channels = null, Mandate? mandate = null)
    {
        var policy = new AlertPolicy(least, limit, RetryFor: TimeSpan.FromHours(1));
        var metrics = new AlertMetrics(_services.GetRequiredService<IMeterFactory>());
        channels ??= [new ScriptedChannel("only")];
        mandate ??= Mandate.Always;
        Silences = new SilenceBook(Journal, Clock);
        Outbox = new Outbox(channels, policy, mandate, Journal, metrics, Clock, NullLogger<Outbox>.Instance);
        Desk = new AlertDesk(policy, Outbox, Silences, Journal, metrics, Clock);
        Status = new AlertStatus(Desk, Outbox, Silences, Journal, metrics);
    }

    public StillClock Clock { get; } = new();

    public Journal Journal { get; } = new();

    public SilenceBook Silences { get; }

    public Outbox Outbox { get; }

    public AlertDesk Desk { get; }

    public AlertStatus Status { get; }

    public List<Delivery> Deliveries => [.. Journal.Unsaved().OfType<Delivery>().OrderBy(delivery => delivery.Place)];

    /// <summary>Such as "a.1 opened".</summary>
    public string[] Told => [.. Deliveries.Select(each => $"{each.Alert.Id} {WireName.Of(each.Alert.Event)}")];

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

    public static Alert AlertOf(Incident incident) => new Notice(incident.Id, NoticePhase.Held, Morning)
        .After(AlertEvent.Opened, incident, Morning)
        .AlertOf(AlertEvent.Opened, incident);

    public void Hear(params IEnumerable<Incident> incidents) => incidents.ToList().ForEach(Desk.Hear);

    public void Pass(TimeSpan time)
    {
        Clock.Now += time;
        Desk.Review();
    }

    public void StartCouriers() =>
        _couriers = Task.WhenAll(Outbox.Couriers.Select(courier => courier.RunAsync(Desk.Firing, _stop.Token)));

    public Task UntilAsync(Func<bool> condition) => Wait.UntilAsync(
        condition,
        state: () => string.Join('\n', Deliveries),
        nudge: () => Outbox.Couriers.ToList().ForEach(courier => courier.Queue.Added.Call()));

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _couriers;
        _stop.Dispose();
        await _services.DisposeAsync();
    }
}

internal sealed class StillClock : TimeProvider
{
    public DateTimeOffset Now { get; set; } = Office.Morning;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override DateTimeOffset GetUtcNow() => Now;

    public override long GetTimestamp() => Now.UtcTicks;
}
