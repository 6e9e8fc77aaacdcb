using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Anomaly.Host.Mitigation.Bans;
using Anomaly.Host.Mitigation.Records;
using Anomaly.Host.Service;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Mitigation.Bgp;

/// <summary>
/// Keeps the daemon's routes and rules in step with the bans. A daemon does not tell when it has restarted and
/// forgotten them, so each is announced again and again; an unchanged one causes no update at the peers.
/// </summary>
internal sealed partial class Announcer(
    IBgpDaemon daemon,
    TimeSpan refresh,
    BanBook book,
    Ledger ledger,
    Mandate mandate,
    IMeterFactory meters,
    TimeProvider time,
    ILogger<Announcer> log) : IBanOutlet
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(2);

    /// <summary>Whatever the daemon may have, with the latest command for it; null for none in this run.</summary>
    private readonly ConcurrentDictionary<Announcement, Command?> _told = [];

    private readonly Counter<long> _commands = meters.Create("Anomaly").CreateCounter<long>(
        "anomaly.mitigation.bgp.commands", description: "Announcements and withdrawals, repeats included, by result.");

    private DateTimeOffset _nextProbe;
    private string? _lastFault;

    public string Name => "bgp";

    private string? Fault => _lastFault ?? _told.Values.FirstOrDefault(last => last?.Fault is not null)?.Fault;

    public object Status()
    {
        var commands = _told.Values;
        var announced = commands.Count(last => last is { Announces: true, Fault: null });
        return new { Daemon = daemon.Name, Announced = announced, Pending = commands.Count - announced, Error = Fault };
    }

    public IEnumerable<string> Problems() =>
        Fault is { } fault ? [$"{daemon.Name} takes no commands; see that it runs: {fault}."] : [];

    public void Restore(LedgerPages stored)
    {
        foreach (var announcement in stored.All<Announcement>())
        {
            _told.TryAdd(announcement, null);
        }
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        var wakeup = new Wakeup();
        book.Changed += wakeup.Call;
        try
        {
            while (await StepAsync(stopping) || await wakeup.WaitAsync(Tick, time, stopping))
            {
                stopping.ThrowIfCancellationRequested();
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            // What is left to do is in the ledger.
        }

        book.Changed -= wakeup.Call;
    }

    /// <summary>One command at a time, so that a new ban never waits for a whole round of repeats.</summary>
    /// <returns>True if the next step may follow at once.</returns>
    private async Task<bool> StepAsync(CancellationToken stopping)
    {
        var wanted = book.InForce.SelectMany(book.Policy.AnnouncementsOf).ToHashSet();
        DateTimeOffset DueOf(Announcement each) =>
            _told.GetValueOrDefault(each) is { } last && last.Announces == wanted.Contains(each) ? last.Again : default;

        var now = time.GetUtcNow();
        var next = wanted.Union(_told.Keys).MinBy(DueOf);
        if (next is not null && DueOf(next) <= now)
        {
            return await mandate.IsHeldAsync() && await SendAsync(next, wanted.Contains(next), stopping);
        }

        // So that a daemon which is down is noticed before an attack.
        if (next is null && _nextProbe <= now)
        {
            _nextProbe = now + refresh;
            Note(await daemon.ProbeAsync(stopping));
        }

        return false;
    }

    private async Task<bool> SendAsync(Announcement announcement, bool announces, CancellationToken stopping)
    {
        if (_told.TryAdd(announcement, null))
        {
            ledger.Put(announcement.Name, announcement);
        }

        var fault = announces
            ? await daemon.AnnounceAsync(announcement, stopping)
            : await daemon.WithdrawAsync(announcement, stopping);
        _told[announcement] = new Command(announces, fault, time.GetUtcNow() + (fault is null ? refresh : RetryAfter));
        if (!announces && fault is null)
        {
            _told.TryRemove(announcement, out _);
            ledger.Remove<Announcement>(announcement.Name);
        }

        _commands.Add(1, new KeyValuePair<string, object?>("result", fault is null ? "ok" : "failed"));
        Note(fault);
        return fault is null;
    }

    private void Note(string? fault)
    {
        if (fault is not null && _lastFault is null)
        {
            LogFailure(daemon.Name, fault);
        }
        else if (fault is null && _lastFault is not null)
        {
            LogReturn(daemon.Name);
        }

        _lastFault = fault;
    }

    [LoggerMessage(LogLevel.Warning, "{Daemon} takes no commands, and is tried again: {Fault}")]
    private partial void LogFailure(string daemon, string fault);

    [LoggerMessage(LogLevel.Information, "{Daemon} takes commands again")]
    private partial void LogReturn(string daemon);

    private sealed record Command(bool Announces, string? Fault, DateTimeOffset Again);
}
