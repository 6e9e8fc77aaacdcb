using System.Diagnostics.Metrics;
using Anomaly.Core;
using Anomaly.Host.Mitigation.Bans;
using Anomaly.Host.Mitigation.Records;
using Anomaly.Host.Service;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Mitigation.Script;

/// <summary>
/// Calls the notify script when a host gets its first ban and when it loses its last. A host has one call at a time,
/// so its calls keep their order; other hosts do not wait for it.
/// </summary>
internal sealed partial class ScriptCaller(
    ChildProgram script,
    BanBook book,
    Ledger ledger,
    Mandate mandate,
    AuditTrail audit,
    IMeterFactory meters,
    TimeProvider time,
    ILogger<ScriptCaller> log) : IBanOutlet
{
    public const int MostAttempts = 10;
    private const int MostAtOnce = 16;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan GraceAtStop = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();
    private readonly Dictionary<Prefix, ScriptedHost> _hosts = [];
    private readonly Wakeup _wakeup = new();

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

    public void Restore(LedgerPages stored)
    {
        lock (_gate)
        {
            foreach (var note in stored.All<ScriptNote>().Where(note => !ledger.IsUnsaved<ScriptNote>($"{note.Host}")))
            {
                _hosts.TryAdd(note.Host, new ScriptedHost(note));
            }
        }
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        using var abandon = new CancellationTokenSource(Timeout.InfiniteTimeSpan, time);
        book.Changed += _wakeup.Call;
        do
        {
            if (DueCalls().Count > 0 && await mandate.IsHeldAsync())
            {
                StartDueCalls(abandon.Token);
            }
        }
        while (await _wakeup.WaitAsync(Tick, time, stopping));
        book.Changed -= _wakeup.Call;

        // A call that is cut short stays unsettled, and is repeated at the next start.
        abandon.CancelAfter(GraceAtStop);
        await Task.WhenAll(RunningCalls()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private Task[] RunningCalls()
    {
        lock (_gate)
        {
            return [.. _hosts.Values.Select(host => host.Call).OfType<Task>()];
        }
    }

    /// <summary>Each host with its ban, which is null if it is to be lifted.</summary>
    private List<(Prefix Prefix, Ban? Ban)> DueCalls()
    {
        lock (_gate)
        {
            var wanted = book.InForce.Where(book.Policy.CallsScriptFor).DistinctBy(ban => ban.Prefix)
                .ToDictionary(ban => ban.Prefix);
            var due = wanted.Keys.Union(_hosts.Keys).Where(prefix => IsDue(prefix, wanted.ContainsKey(prefix)));
            var room = MostAtOnce - RunningCalls().Length;
            return [.. due.Take(room).Select(prefix => (prefix, wanted.GetValueOrDefault(prefix)))];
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
                    _hosts.TryAdd(prefix, new ScriptedHost(new ScriptNote(prefix, ban.Direction, ban.Pps, false)));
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

    private void Start(ScriptedHost host, Ban? ban, CancellationToken abandon)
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

    private void Finish(ScriptedHost host, string[] arguments, string? fault)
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
            else if (++host.Failures < MostAttempts)
            {
                var pause = 1 << (host.Failures - 1);
                host.NotBefore = time.GetUtcNow().AddSeconds(pause);
                LogFailure(_lastFault, pause);
            }
            else
            {
                audit.AddFailure(host.Note.Host, $"gave up after {MostAttempts} attempts at {_lastFault}");
                Settle(host);
            }
        }

        _wakeup.Call();
    }

    private void Settle(ScriptedHost host)
    {
        if (host.IsBanning)
        {
            Note(host, isSettled: true);
        }
        else
        {
            _hosts.Remove(host.Note.Host);
            ledger.Remove<ScriptNote>($"{host.Note.Host}");
        }
    }

    private void Note(ScriptedHost host, bool isSettled)
    {
        host.Note = host.Note with { IsSettled = isSettled };
        ledger.Put($"{host.Note.Host}", host.Note);
    }

    [LoggerMessage(LogLevel.Warning, "The notify script failed at {Fault}; trying again in {Seconds} s")]
    private partial void LogFailure(string fault, int seconds);
}
