using Anomaly.Core;
using Anomaly.Host.Collecting;
using Anomaly.Ingest.Live;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Tests.Collecting;

public sealed class CollectorProblemTests
{
    private static readonly DateTimeOffset Now = new(2026, 3, 2, 14, 0, 0, TimeSpan.Zero);

    private static readonly ExporterStatus Sound = new()
    {
        Address = "192.0.2.1",
        LastHeard = Now.UtcDateTime,
        Records = 5000,
        LongestRecordSeconds = 61,
    };

    private readonly CollectorProblemFinder _problemFinder = new(started: Now);

    [Fact]
    public void Each_problem_of_an_exporter_names_it_and_the_remedy()
    {
        (ExporterStatus Exporter, string Words)[] cases =
        [
            (Sound with { LastHeard = Sound.LastHeard.AddMinutes(-4) }, "silent since 2026-03-02 13:56:00"),
            (Sound with { WithoutRecordsSince = Sound.LastHeard.AddMinutes(-4) }, "datagrams without flow records"),
            (Sound with { MissingTemplates = [256, 300] }, "template 256, 300"),
            (Sound with { ShiftSeconds = -3600 }, "3,600 s ahead of ours"),
            (Sound with { ShiftSeconds = 20 }, "20 s behind ours"),
            (Sound with { LongestRecordSeconds = 1800 }, "shorten its active timeout"),
            (Sound with { LostRecords = 30 }, "30 records missing"),
            (Sound with { MisdatedRecords = 2 }, "--clock exporter"),
            (Sound with { RecordsNotAtBorder = 5000 }, "--border-interfaces"),
        ];

        Assert.Empty(_problemFinder.In(ReportOf(Sound), Now));
        Assert.All(cases, each =>
        {
            var sentence = Assert.Single(_problemFinder.In(ReportOf(each.Exporter), Now)).Sentence;
            Assert.Contains("192.0.2.1", sentence);
            Assert.Contains(each.Words, sentence);
        });
    }

    [Fact]
    public void Kernel_drops_name_the_sysctl_until_a_minute_after_the_last()
    {
        var report = ReportOf() with { Ports = [new PortStatus("127.0.0.1:2055", 212_992, KernelDrops: 7)] };

        Assert.Contains("net.core.rmem_max=33554432", Assert.Single(_problemFinder.In(report, Now)).Sentence);
        Assert.Single(_problemFinder.In(report, Now.AddSeconds(59)));
        Assert.Empty(_problemFinder.In(report, Now.AddSeconds(61)));
    }

    [Fact]
    public void A_refused_sender_is_named()
    {
        var report = ReportOf() with { Complaints = [new("unlisted-sender", "", Address.Parse("192.0.2.9"), Now)] };

        Assert.Matches("192.0.2.9.*--exporters", Assert.Single(_problemFinder.In(report, Now)).Sentence);
        Assert.Empty(_problemFinder.In(report, Now.AddMinutes(2)));
    }

    [Fact]
    public void Made_up_agents_do_not_hide_a_silent_router()
    {
        var agents = Enumerable.Range(1, 200)
            .Select(host => Sound with { Address = $"10.0.0.{host}", Sender = Address.Parse("192.0.2.66") });

        var problems = _problemFinder.In(ReportOf([.. agents, Sound]), Now.AddMinutes(5));

        Assert.Equal(Sound.Address, problems[0].Subject);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void No_record_at_all_is_a_problem_after_a_while(int datagrams)
    {
        PortStatus[] ports = [new("[::]:2055", 1 << 20, 0)];
        var report = ReportOf() with { Datagrams = datagrams, Records = 0, Ports = ports };

        Assert.Empty(_problemFinder.In(report, Now.AddMinutes(1)));
        Assert.Equal("no-input", Assert.Single(_problemFinder.In(report, Now.AddMinutes(4))).Kind);
    }

    [Fact]
    public void Many_exporters_with_one_problem_are_summed_up()
    {
        var exporters = Enumerable.Range(1, 200).Select(host => Sound with { Address = $"192.0.2.{host}" });

        var problems = _problemFinder.In(ReportOf([.. exporters]), Now.AddMinutes(5));

        Assert.Equal((11, "190 more have the same problem (silent)."), (problems.Count, problems[^1].Sentence));
    }

    [Fact]
    public void A_problem_is_logged_again_only_after_an_hour_without_it()
    {
        var lines = new ListLogger();
        var log = new CollectorProblemLog(lines);

        foreach (var minute in new[] { 0, 1, 50, 100, 150, 220 })
        {
            log.Update([new CollectorProblem("skew", "192.0.2.1", $"minute {minute}")], Now.AddMinutes(minute));
        }

        Assert.Equal(["minute 0", "minute 220"], lines);
    }

    private static CollectorReport ReportOf(params ExporterStatus[] exporters)
    {
        var dropped = Enum.GetValues<DropReason>().ToDictionary(reason => reason, _ => 0L);
        return new CollectorReport(1, 1, dropped, new Dictionary<string, long>(), [], exporters, false);
    }

    private sealed class ListLogger : List<string>, ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter) => Add(formatter(state, exception));
    }
}
