using System.Diagnostics.Metrics;
using Anomaly.Core;
using Anomaly.Mitigation.Bans;
using Anomaly.Mitigation.Persistence;
using Anomaly.Mitigation.Programs;
using Microsoft.Extensions.Logging;

namespace Anomaly.Mitigation.Script;

/// <summary>
/// Calls the notify script when a host gets its first ban and when it loses its last. A host has one call at a time,
/// so its calls keep their order; other hosts do not wait for it.
/// </summary>
internal sealed partial class NotifyScriptRunner(
    ChildProcessRunner script,
    BanManager banManager,
    BanWriteBuffer writeBuffer,
    LeaderGuard leaderGuard,
    AuditTrail audit,
    IMeterFactory meters,
    TimeProvider time,
    ILogger<NotifyScriptRunner> log) : IBanOutput
{
    public const int MaxAttempts = 10;
    private const int MaxConcurrentCalls = 16;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan ShutdownGrace = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();
    private readonly Dictionary<Prefix, NotifyScriptHostState> _hosts = [];
    private readonly WakeupSignal _wakeup = new();

    private readonly Counter<long> _calls = meters.Create("Anomaly").CreateCounter<long>(
        "anomaly.mitigation.script.calls", description: "Calls of the notify script, by result.");

    private string? _lastFault;

    public string Name => "script";

    public object Status()
    {
        lock (_gate)
        {
            var banned = _hosts.Values.Count(host => host.Note.IsSettled);
            return new { Banned = banned, Pending = _hosts.Count - banned, LastError = _lastFault };
        }
    }

    public IEnumerable<string> Problems() =>
        _lastFault is { } fault ? [$"The notify script failed; try it by hand: {fault}."] : [];

    public void Restore(StoredBanState stored)
    {
        lock (_gate)
        {
            foreach (var note in stored.All<ScriptNote>()
                .Where(note => !writeBuffer.IsUnsaved<ScriptNote>($"{note.Host}")))
            {
                _hosts.TryAdd(note.Host, new NotifyScriptHostState(note));
            }
        }
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        using var abandon = new CancellationTokenSource(Timeout.InfiniteTimeSpan, time);
        banManager.Changed += _wakeup.Set;
        do
        {
            if (DueCalls().Count > 0 && await leaderGuard.IsHeldAsync())
            {
                StartDueCalls(abandon.Token);
            }
        }
        while (await _wakeup.WaitAsync(Tick, time, stopping));
        banManager.Changed -= _wakeup.Set;

        // A call that is interrupted stays unsettled, and is repeated at the next start.
        abandon.CancelAfter(ShutdownGrace);
        await Task.WhenAll(RunningCalls()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private Task[] RunningCalls()
    {
        lock (_gate)
        {
            return [.. _hosts.Values.Select(host => host.Call).OfType<Task>()];
        }
    }

    /// <summary>The hosts that are due for a call, each with its ban; the ban is null for "unban".</summary>
    private List<(Prefix Prefix, Ban? Ban)> DueCalls()
    {
        lock (_gate)
        {
            var wanted = banManager.InForce.Where(banManager.Policy.CallsScriptFor).DistinctBy(ban => ban.Prefix)
                .ToDictionary(ban => ban.Prefix);
            var due = wanted.Keys.Union(_hosts.Keys).Where(prefix => IsDue(prefix, wanted.ContainsKey(prefix)));
            var freeSlots = MaxConcurrentCalls - RunningCalls().Length;
            return [.. due.Take(freeSlots).Select(prefix => (prefix, wanted.GetValueOrDefault(prefix)))];
        }
    }

    private void StartDueCalls(CancellationToken abandon)
    {
        lock (_gate)
        {
            foreach (var (prefix, ban) in DueCalls())
            {
                if (ban is not null)
                {
                    _hosts.TryAdd(
                        prefix, new NotifyScriptHostState(new ScriptNote(prefix, ban.Direction, ban.Pps, false)));
                }

                Start(_hosts[prefix], ban, abandon);
            }
        }
    }

    private bool IsDue(Prefix prefix, bool isWanted) => _hosts.GetValueOrDefault(prefix) switch
    {
        null => true,
        { Call: not null } => false,
        var host => host.IsBanning != isWanted || (!host.Note.IsSettled && time.GetUtcNow() >= host.NotBefore),
    };

    private void Start(NotifyScriptHostState host, Ban? ban, CancellationToken abandon)
    {
        if (host.IsBanning != (ban is not null))
        {
            host.IsBanning = !host.IsBanning;
            host.Failures = 0;
        }

        Note(host, isSettled: false);
        var arguments = host.Note.ArgumentsFor(host.IsBanning);
        host.Call = Task.Run(
            async () => Finish(host, arguments, await script.RunAsync(arguments, ban?.Report ?? "", abandon)), abandon);
    }

    private void Finish(NotifyScriptHostState host, string[] arguments, string? fault)
    {
        lock (_gate)
        {
            host.Call = null;
            _calls.Add(1, new KeyValuePair<string, object?>("result", fault is null ? "ok" : "failed"));
            _lastFault = fault is null ? null : $"'{string.Join(' ', arguments)}': {fault}";
            if (_lastFault is null)
            {
                Settle(host);
            }
            else if (++host.Failures < MaxAttempts)
            {
                var pause = 1 << (host.Failures - 1);
                host.NotBefore = time.GetUtcNow().AddSeconds(pause);
                LogFailure(_lastFault, pause);
            }
            else
            {
                audit.AddFailure(host.Note.Host, $"gave up after {MaxAttempts} attempts at {_lastFault}");
                Settle(host);
            }
        }

        _wakeup.Set();
    }

    private void Settle(NotifyScriptHostState host)
    {
        if (host.IsBanning)
        {
            Note(host, isSettled: true);
        }
        else
        {
            _hosts.Remove(host.Note.Host);
            writeBuffer.Remove<ScriptNote>($"{host.Note.Host}");
        }
    }

    private void Note(NotifyScriptHostState host, bool isSettled)
    {
        host.Note = host.Note with { IsSettled = isSettled };
        writeBuffer.Put($"{host.Note.Host}", host.Note);
    }

    [LoggerMessage(LogLevel.Warning, "The notify script failed at {Fault}; trying again in {Seconds} s")]
    private partial void LogFailure(string fault, int seconds);
}
