using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Anomaly.Core;
using Anomaly.Mitigation.Bans;
using Anomaly.Mitigation.Persistence;
using Anomaly.Mitigation.Rules;
using Microsoft.Extensions.Logging;

namespace Anomaly.Mitigation.Bgp;

/// <summary>
/// Keeps the BGP daemon's routes and rules in sync with the bans. A daemon loses them at a restart without notice, so
/// each is announced again periodically. An unchanged announcement causes no update at the peers.
/// </summary>
/// <remarks>
/// Each step compares the announcements that the bans require with those that the daemon may have, and sends the
/// command that is most overdue. New announcements and withdrawals are due at once, a failed command after 2 s, and a
/// successful announcement after the refresh interval. An announcement stays in the ban store until it is withdrawn, so
/// that a later run can withdraw it.
/// </remarks>
internal sealed partial class BgpAnnouncer(
    IBgpDaemon daemon,
    TimeSpan refresh,
    BanManager banManager,
    BanWriteBuffer writeBuffer,
    LeaderGuard leaderGuard,
    IMeterFactory meters,
    TimeProvider time,
    ILogger<BgpAnnouncer> log) : IBanOutput
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(2);

    /// <summary>
    /// Everything the daemon may have, with the latest command for it; null if none was sent in this run.
    /// </summary>
    private readonly ConcurrentDictionary<Announcement, SentCommand?> _sent = [];

    private readonly Counter<long> _commands = meters.Create("Anomaly").CreateCounter<long>(
        "anomaly.mitigation.bgp.commands", description: "Announcements and withdrawals, repeats included, by result.");

    private DateTimeOffset _nextProbe;
    private string? _lastFault;

    public string Name => "bgp";

    private string? Fault => _lastFault ?? _sent.Values.FirstOrDefault(last => last?.Fault is not null)?.Fault;

    public object Status()
    {
        var commands = _sent.Values;
        var announced = commands.Count(last => last is { Announces: true, Fault: null });
        return new { Daemon = daemon.Name, Announced = announced, Pending = commands.Count - announced, Error = Fault };
    }

    public IEnumerable<string> Problems() =>
        Fault is { } fault ? [$"{daemon.Name} does not accept commands; check that it is running: {fault}."] : [];

    public void Restore(StoredBanState stored)
    {
        foreach (var announcement in stored.All<Announcement>())
        {
            _sent.TryAdd(announcement, null);
        }
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        var wakeup = new WakeupSignal();
        banManager.Changed += wakeup.Set;
        try
        {
            while (await StepAsync(stopping) || await wakeup.WaitAsync(Tick, time, stopping))
            {
                stopping.ThrowIfCancellationRequested();
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            // The next start finds the remaining work in the ban store.
        }

        banManager.Changed -= wakeup.Set;
    }

    /// <summary>Sends at most one command, so that a new ban never waits for a whole round of refreshes.</summary>
    /// <returns>True if the next step may follow at once.</returns>
    private async Task<bool> StepAsync(CancellationToken stopping)
    {
        var wanted = banManager.InForce.SelectMany(banManager.Policy.AnnouncementsOf).ToHashSet();
        DateTimeOffset DueOf(Announcement each) =>
            _sent.GetValueOrDefault(each) is { } last && last.Announces == wanted.Contains(each) ? last.Again : default;

        var now = time.GetUtcNow();
        var next = wanted.Union(_sent.Keys).MinBy(DueOf);
        if (next is not null && DueOf(next) <= now)
        {
            return await leaderGuard.IsHeldAsync() && await SendAsync(next, wanted.Contains(next), stopping);
        }

        // Probe while idle, so that a daemon that is down is noticed before an attack.
        if (next is null && _nextProbe <= now)
        {
            _nextProbe = now + refresh;
            RecordResult(await daemon.ProbeAsync(stopping));
        }

        return false;
    }

    private async Task<bool> SendAsync(Announcement announcement, bool announces, CancellationToken stopping)
    {
        if (_sent.TryAdd(announcement, null))
        {
            writeBuffer.Put(announcement.Name, announcement);
        }

        var fault = announces
            ? await daemon.AnnounceAsync(announcement, stopping)
            : await daemon.WithdrawAsync(announcement, stopping);
        _sent[announcement] =
            new SentCommand(announces, fault, time.GetUtcNow() + (fault is null ? refresh : RetryAfter));
        if (!announces && fault is null)
        {
            _sent.TryRemove(announcement, out _);
            writeBuffer.Remove<Announcement>(announcement.Name);
        }

        _commands.Add(1, new KeyValuePair<string, object?>("result", fault is null ? "ok" : "failed"));
        RecordResult(fault);
        return fault is null;
    }

    private void RecordResult(string? fault)
    {
        if (fault is not null && _lastFault is null)
        {
            LogFailure(daemon.Name, fault);
        }
        else if (fault is null && _lastFault is not null)
        {
            LogRecovery(daemon.Name);
        }

        _lastFault = fault;
    }

    [LoggerMessage(LogLevel.Warning, "{Daemon} does not accept commands, and will be retried: {Fault}")]
    private partial void LogFailure(string daemon, string fault);

    [LoggerMessage(LogLevel.Information, "{Daemon} accepts commands again")]
    private partial void LogRecovery(string daemon);

    private sealed record SentCommand(bool Announces, string? Fault, DateTimeOffset Again);
}
