using System.Runtime.Versioning;
using Anomaly.Host.Mitigation;
using Anomaly.Host.Mitigation.Records;
using Anomaly.Host.Mitigation.Script;
using Anomaly.Host.Service;
using Microsoft.Extensions.Logging.Abstractions;
using static Anomaly.Host.Tests.Wait;

namespace Anomaly.Host.Tests.Mitigation;

[UnsupportedOSPlatform("windows")]
public sealed class ScriptTests : IAsyncLifetime, IDisposable
{
    private const string Ban = "100.64.3.7 incoming 50000 ban";
    private const string Unban = "100.64.3.7 incoming 50000 unban";

    private readonly ScratchFolder _scratch = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Bench _bench = new(Bench.Policy with { Mode = MitigationMode.Off, HasScript = true });
    private Task _running = Task.CompletedTask;

    private string[] Calls => File.Exists(_scratch.PathOf("calls")) ? File.ReadAllLines(_scratch.PathOf("calls")) : [];

    [Fact]
    public async Task Two_incidents_at_one_host_are_one_ban_and_one_unban()
    {
        Run("cat > report-$4");
        _bench.Book.Hear(_bench.Flood());
        _bench.Pass(30);
        _bench.Book.Hear(_bench.Flood(id: "two"));
        await UntilAsync(() => IsSettled);
        _bench.Pass(30);
        _bench.Pass(30);
        await UntilAsync(() => _bench.Stored.All<ScriptNote>() is []);

        Assert.Equal([Ban, Unban], Calls);
        Assert.StartsWith("IP: 100.64.3.7\nAttack type: syn-flood\n", File.ReadAllText(_scratch.PathOf("report-ban")));
        Assert.Empty(File.ReadAllText(_scratch.PathOf("report-unban")));
    }

    [Fact]
    public async Task A_node_that_is_cut_off_calls_no_script_until_it_is_back()
    {
        var majority = new Majority();
        Run("exit 0", mandate: majority.Mandate);
        _bench.Book.Hear(_bench.Flood());

        await UntilAsync(() => majority.WasAskedTwice || IsSettled);
        Assert.Empty(Calls);
        majority.Regain();
        await UntilAsync(() => IsSettled);

        Assert.Equal([Ban], Calls);
    }

    [Fact]
    public async Task A_slow_ban_holds_back_its_own_unban_but_no_other_host()
    {
        Run("""[ "$1 $4" = "100.64.3.7 ban" ] && until [ -e go ]; do sleep 0.05; done; exit 0""");
        _bench.Book.Hear(_bench.Flood());
        await UntilAsync(() => Calls.Length == 1);
        _bench.Pass(60);
        _bench.BanByHand("2001:db8::1");
        await UntilAsync(() => IsSettled);

        Assert.Equal([Ban, "2001:db8::1 incoming 0 ban"], Calls);
        _scratch.Write("go", "");
        await UntilAsync(() => Calls is [_, _, Unban]);
    }

    [Fact]
    public async Task A_failing_script_is_tried_again_and_at_last_given_up()
    {
        var caller = Run("echo no route to the router >&2; exit 3");
        _bench.BanByHand("100.64.0.1");
        await UntilAsync(() => caller.Problems().Any());
        Assert.Contains("ended with status 3", Assert.Single(caller.Problems()));
        Assert.Single(Calls);

        await UntilAsync(() =>
        {
            // To renew the ban wakes the caller.
            _bench.Pass(300);
            _bench.BanByHand("100.64.0.1");
            return _bench.Actions.Contains(AuditAction.Fail);
        });

        Assert.Equal(ScriptCaller.MostAttempts, Calls.Length);
        Assert.Contains(_bench.Entries, entry => entry.Reason.EndsWith("to the router", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_script_that_hangs_is_ended()
    {
        var caller = Run("sleep 600", limit: TimeSpan.FromSeconds(1));
        _bench.Book.Hear(_bench.Flood());
        await UntilAsync(() => caller.Problems().Any());

        Assert.Contains("was ended after 1 s", Assert.Single(caller.Problems()));
    }

    [Fact]
    public async Task After_a_restart_only_a_call_that_was_cut_short_is_repeated()
    {
        var earlier = new Bench(_bench.Book.Policy);
        foreach (var (host, isSettled) in new[] { ("100.64.0.1", true), ("100.64.0.2", false) })
        {
            earlier.BanByHand(host);
            earlier.Ledger.Put(host, new ScriptNote(Core.Prefix.Parse(host), Core.Direction.Incoming, 7, isSettled));
        }

        _bench.Book.Restore(earlier.Stored);
        Run("", earlier.Stored);
        await UntilAsync(() => IsSettled);
        await DisposeAsync();

        Assert.Equal(["100.64.0.2 incoming 7 ban"], Calls);
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running;
    }

    public void Dispose()
    {
        _stop.Dispose();
        _scratch.Dispose();
    }

    private bool IsSettled => _bench.Stored.All<ScriptNote>().Any(note => note.IsSettled);

    private ScriptCaller Run(string body, LedgerPages? stored = null, TimeSpan? limit = null, Mandate? mandate = null)
    {
        // The name would fall apart in a shell.
        var path = _scratch.Write("my script; $x", $"#!/bin/sh\ncd '{_scratch.Root}'\necho \"$@\" >> calls\n{body}\n");
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        var script = new ChildProgram(path, limit ?? TimeSpan.FromMinutes(1), TimeProvider.System);
        var caller = new ScriptCaller(
            script,
            _bench.Book,
            _bench.Ledger,
            mandate ?? Mandate.Always,
            _bench.Audit,
            Bench.Meters,
            _bench,
            NullLogger<ScriptCaller>.Instance);
        caller.Restore(stored ?? new LedgerPages([]));
        _running = caller.RunAsync(_stop.Token);
        return caller;
    }
}
