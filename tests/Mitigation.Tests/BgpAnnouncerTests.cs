using System.Collections.Concurrent;
using Anomaly.Mitigation.Bgp;
using Anomaly.Mitigation.Rules;
using Microsoft.Extensions.Logging.Abstractions;

namespace Anomaly.Mitigation.Tests;

/// <summary>The end-to-end tests have the real daemons, but cannot cut a node off at the right moment.</summary>
public sealed class BgpAnnouncerTests
{
    [Fact]
    public async Task A_node_that_is_cut_off_announces_nothing_until_it_is_back()
    {
        var (fixture, daemon, quorum) = (new BanFixture(BanFixture.Policy), new FakeBgpDaemon(), new FakeQuorum());
        var announcer = new BgpAnnouncer(
            daemon,
            refresh: TimeSpan.FromHours(1),
            fixture.Manager,
            fixture.Store,
            quorum.Guard,
            BanFixture.Meters,
            TimeProvider.System,
            NullLogger<BgpAnnouncer>.Instance);
        fixture.Manager.Process(fixture.Flood());
        using var stop = new CancellationTokenSource();
        var running = announcer.RunAsync(stop.Token);

        await Wait.UntilAsync(() => quorum.WasAskedTwice || !daemon.Routes.IsEmpty);
        Assert.Empty(daemon.Routes);
        quorum.Regain();
        await Wait.UntilAsync(() => !daemon.Routes.IsEmpty);
        await stop.CancelAsync();
        await running;

        Assert.Equal(fixture.Announced, daemon.Routes);
    }

    private sealed class FakeBgpDaemon : IBgpDaemon
    {
        public ConcurrentQueue<string> Routes { get; } = new();

        public string Name => "daemon";

        public Task<string?> AnnounceAsync(Announcement announcement, CancellationToken cancellation)
        {
            Routes.Enqueue(announcement.Name);
            return Task.FromResult<string?>(null);
        }

        public Task<string?> WithdrawAsync(Announcement announcement, CancellationToken cancellation) =>
            throw new InvalidOperationException("No ban was lifted.");

        public Task<string?> ProbeAsync(CancellationToken cancellation) => Task.FromResult<string?>(null);
    }
}
