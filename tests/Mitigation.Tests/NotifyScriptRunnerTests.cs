using System.Runtime.Versioning;
using Anomaly.Core;
using Anomaly.Mitigation.Bans;
using Anomaly.Mitigation.Persistence;
using Anomaly.Mitigation.Programs;
using Anomaly.Mitigation.Script;
using Microsoft.Extensions.Logging.Abstractions;
using static Anomaly.Tests.Support.Wait;

namespace Anomaly.Mitigation.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class NotifyScriptRunnerTests : IAsyncLifetime, IDisposable
{
    private const string Ban = "100.64.3.7 incoming 50000 ban";
    private const string Unban = "100.64.3.7 incoming 50000 unban";

    private readonly ScratchFolder _scratch = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly BanFixture _fixture = new(BanFixture.Policy with { Mode = MitigationMode.Off, HasScript = true });
    private Task _running = Task.CompletedTask;

    private string[] Calls => File.Exists(_scratch.PathOf("calls")) ? File.ReadAllLines(_scratch.PathOf("calls")) : [];

    [Fact]
    public async Task Two_incidents_at_one_host_are_one_ban_and_one_unban()
    {
        Run("cat > report-$4");
        _fixture.Manager.Process(_fixture.Flood());
        _fixture.Advance(30);
        _fixture.Manager.Process(_fixture.Flood(id: "two"));
        await UntilAsync(() => IsSettled);
        _fixture.Advance(30);
        _fixture.Advance(30);
        await UntilAsync(() => _fixture.Stored.All<ScriptNote>() is []);

        Assert.Equal([Ban, Unban], Calls);
        Assert.StartsWith("IP: 100.64.3.7\nAttack type: syn-flood\n", File.ReadAllText(_scratch.PathOf("report-ban")));
        Assert.Empty(File.ReadAllText(_scratch.PathOf("report-unban")));
    }

    [Fact]
    public async Task A_node_that_is_cut_off_calls_no_script_until_it_is_back()
    {
        var quorum = new FakeQuorum();
        Run("exit 0", leaderGuard: quorum.Guard);
        _fixture.Manager.Process(_fixture.Flood());

        void Tick() => _fixture.Clock.Advance(TimeSpan.FromMilliseconds(100));
        await UntilAsync(() => quorum.WasAskedTwice || IsSettled, nudge: Tick);
        Assert.Empty(Calls);
        quorum.Regain();
        await UntilAsync(() => IsSettled, nudge: Tick);

        Assert.Equal([Ban], Calls);
    }

    [Fact]
    public async Task A_slow_ban_holds_back_its_own_unban_but_no_other_host()
    {
        Run("""[ "$1 $4" = "100.64.3.7 ban" ] && until [ -e go ]; do sleep 0.05; done; exit 0""");
        _fixture.Manager.Process(_fixture.Flood());
        await UntilAsync(() => Calls.Length == 1);
        _fixture.Advance(60);
        _fixture.BanManually("2001:db8::1");
        await UntilAsync(() => IsSettled);

        Assert.Equal([Ban, "2001:db8::1 incoming 0 ban"], Calls);
        _scratch.Write("go", "");
        await UntilAsync(() => Calls is [_, _, Unban]);
    }

    [Fact]
    public async Task A_failing_script_is_tried_again_and_at_last_given_up()
    {
        var caller = Run("echo no route to the router >&2; exit 3");
        _fixture.BanManually("100.64.0.1");
        await UntilAsync(() => caller.Problems().Any());
        Assert.Contains("ended with status 3", Assert.Single(caller.Problems()));
        Assert.Single(Calls);

        await UntilAsync(() =>
        {
            // Renewing the ban wakes the script runner.
            _fixture.Advance(300);
            _fixture.BanManually("100.64.0.1");
            return _fixture.Actions.Contains(AuditAction.Fail);
        });

        Assert.Equal(NotifyScriptRunner.MaxAttempts, Calls.Length);
        Assert.Contains(_fixture.Entries, entry => entry.Reason.EndsWith("to the router", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_script_that_hangs_is_ended()
    {
        var caller = Run("sleep 600", limit: TimeSpan.FromSeconds(1));
        _fixture.Manager.Process(_fixture.Flood());
        await UntilAsync(() => caller.Problems().Any());

        Assert.Contains("was ended after 1 s", Assert.Single(caller.Problems()));
    }

    [Fact]
    public async Task After_a_restart_only_a_call_that_was_cut_short_is_repeated()
    {
        var earlier = new BanFixture(_fixture.Manager.Policy);
        foreach (var (host, isSettled) in new[] { ("100.64.0.1", true), ("100.64.0.2", false) })
        {
            earlier.BanManually(host);
            earlier.Store.Put(host, new ScriptNote(Core.Prefix.Parse(host), Core.Direction.Incoming, 7, isSettled));
        }

        _fixture.Manager.Restore(earlier.Stored);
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

    private bool IsSettled => _fixture.Stored.All<ScriptNote>().Any(note => note.IsSettled);

    private NotifyScriptRunner Run(
        string body, StoredBanState? stored = null, TimeSpan? limit = null, LeaderGuard? leaderGuard = null)
    {
        // A shell would split this name.
        var path = _scratch.Write("my script; $x", $"#!/bin/sh\ncd '{_scratch.Root}'\necho \"$@\" >> calls\n{body}\n");
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        var script = new ChildProcessRunner(path, limit ?? TimeSpan.FromMinutes(1), TimeProvider.System);
        var caller = new NotifyScriptRunner(
            script,
            _fixture.Manager,
            _fixture.Store,
            leaderGuard ?? LeaderGuard.Always,
            _fixture.Audit,
            BanFixture.Meters,
            _fixture.Clock,
            NullLogger<NotifyScriptRunner>.Instance);
        caller.Restore(stored ?? new StoredBanState([]));
        _running = caller.RunAsync(_stop.Token);
        return caller;
    }
}
