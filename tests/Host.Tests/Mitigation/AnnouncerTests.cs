using System.Collections.Concurrent;
using Anomaly.Host.Mitigation.Bgp;
using Microsoft.Extensions.Logging.Abstractions;

namespace Anomaly.Host.Tests.Mitigation;

/// <summary>The end-to-end tests have the real daemons, but cannot cut a node off at the right moment.</summary>
public sealed class AnnouncerTests
{
    [Fact]
    public async Task A_node_that_is_cut_off_announces_nothing_until_it_is_back()
    {
        var (bench, daemon, majority) = (new Bench(Bench.Policy), new Daemon(), new Majority());
        var announcer = new Announcer(
            daemon,
            refresh: TimeSpan.FromHours(1),
            bench.Book,
            bench.Ledger,
            majority.Mandate,
            Bench.Meters,
            bench,
            NullLogger<Announcer>.Instance);
        bench.Book.Hear(bench.Flood());
        using var stop = new CancellationTokenSource();
        var running = announcer.RunAsync(stop.Token);

        await Wait.UntilAsync(() => majority.WasAskedTwice || !daemon.Routes.IsEmpty);
        Assert.Empty(daemon.Routes);
        majority.Regain();
        await Wait.UntilAsync(() => !daemon.Routes.IsEmpty);
        await stop.CancelAsync();
        await running;

        Assert.Equal(bench.Announced, daemon.Routes);
    }

    private sealed class Daemon : IBgpDaemon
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
