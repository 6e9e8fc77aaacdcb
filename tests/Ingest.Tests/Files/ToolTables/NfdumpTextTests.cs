using Anomaly.Core;
using static Anomaly.Ingest.Tests.SampleFlow;

namespace Anomaly.Ingest.Tests;

public sealed class NfdumpTextTests
{
    private const string Endpoints = "Proto   Src IP Addr:Port    Dst IP Addr:Port ";
    private const string Line = $"Date first seen    Duration {Endpoints}  Packets    Bytes Flows\n";
    private const string Long = $"Date first seen    Duration {Endpoints}  Flags Tos  Packets    Bytes Flows\n";
    private const string Events = $"Event time  Event  XEvent {Endpoints} X-Src IP Addr:Port  In Byte Out Byte\n";
    private const string Time = "2026-04-05 09:30:15.250";
    private const string Ports = "192.0.2.33:51000 ->   100.64.3.7:8443 ";
    private const string Record = $"{Time}     00:00:02.500 TCP   {Ports} ...A..S.   0    12    3400   1\n";

    private const string Summary = """
        Summary: total flows: 1, total bytes: 3400, total packets: 12, avg bps: 10880, avg pps: 4, avg bpp: 283
        Time window: 2026-04-05 09:30:15 - 2026-04-05 09:30:17
        Total flows processed: 1, passed: 1, Blocks skipped: 0, Bytes read: 200
        Sys: 0.0010s User: 0.0010s Wall: 0.0010s flows/second: 1000.0 Runtime: 0.0010s

        """;

    public static TheoryData<string> Forms { get; } =
    [
        Long + Record + Summary,
        Record,
        $"$ nfdump -r flows\nTop 10 flows ordered by bytes:\n{Long}{Record}{Line}No matching flows\n{Summary}",
        $"{Long.Replace("first seen", "flow start")}{Time} 2.500 6 {Ports} .A..S. 0 12 3400 1",
        $"{Long.Replace("Addr:", "Addr(..):")}{Record.Replace(":51000", "(CH):51000").Replace(":8443", "(..):8443")}",
        "Date first seen  Date last seen  Proto  Src IP Addr Src Pt  Dst IP Addr Dst Pt  Flags  Packets  Bytes\n"
            + $"{Time} 2026-04-05 09:30:17.750 TCP 192.0.2.33 51000 100.64.3.7 8443 ...A..S. 12 3400",
    ];

    [Theory]
    [MemberData(nameof(Forms))]
    public void Every_form_gives_the_same_flow(string text) => Assert.Equal([Web], ReadCleanly(text));

    [Fact]
    public void Scaled_counts_and_days_are_read()
    {
        var flow = Assert.Single(ReadCleanly($"{Line}{Time}  1d 00:00:01.000 UDP {Ports}   1.2 M   45.6 G     1"));

        Assert.Equal((1_200_000, 45_600_000_000, 86_401_000), (flow.Packets, flow.Bytes, flow.End - flow.Start));
    }

    [Theory]
    [InlineData("ICMP", "100.64.3.7:3.1", "100.64.3.7", (3 * 256) + 1)]
    [InlineData("UDP", "2001:db8::7.53", "2001:db8::7", 53)]
    [InlineData("UDP", "::ffff:100.64.3.7.53", "100.64.3.7", 53)]
    [InlineData("ICMP6", "2001:db8::.128.0", "2001:db8::", 128 * 256)]
    public void The_port_is_told_from_the_address(string protocol, string endpoint, string address, int port)
    {
        var flow = Assert.Single(ReadCleanly($"{Line}{Time} 0.000 {protocol} 2001:db8::1.0 -> {endpoint} 1 60 1"));

        Assert.Equal((Address.Parse(address), port), (flow.Destination, (int)flow.DestinationPort));
    }

    [Fact]
    public void A_bidirectional_record_gives_its_reply()
    {
        var flows = ReadCleanly($"{Time} 2.500 TCP {Ports.Replace("->", "<->")} 7 12 900 3400 2");

        Assert.Equal([(12, 3400), (7, 900)], flows.Select(flow => (flow.Packets, flow.Bytes)));
    }

    [Fact]
    public void Bad_lines_are_skipped_with_their_cause()
    {
        var shortened = Record.Replace("192.0.2.33:", "2001:db..:beef:1.");

        var outcome = ReadOutcome.Of($"{Long}{shortened}{Time} 2.500\n{Record}");

        Assert.Equal([Web], outcome.Flows);
        Assert.Equal(
            [
                "standard input:2: nfdump has shortened an IPv6 address; print it whole with -6",
                "standard input:3: expected 10 columns, found 2",
            ],
            outcome.Report.Warnings);
    }

    [Fact]
    public void Mutated_lines_are_each_read_or_counted()
    {
        const string Replacements = " .:()-9dM";
        var random = new Random(5);
        var mutants = Enumerable.Range(0, 3000).Select(_ =>
        {
            var mutant = Record.ToCharArray();
            mutant[random.Next(4, mutant.Length - 1)] = Replacements[random.Next(Replacements.Length)];
            return new string(mutant);
        });

        var report = ReadOutcome.Of(Long + string.Concat(mutants), new() { DateOrder = DateOrder.Dmy }).Report;

        Assert.Equal(3000, report.Records + report.Skipped.Values.Sum());
    }

    [Fact]
    public void A_denied_event_is_dropped_traffic()
    {
        var flow = Assert.Single(ReadCleanly($"{Events}{Time} DENIED I-ACL TCP {Ports} 0.0.0.0:0 60 0"));

        Assert.Equal((Start, 60, FlowTraits.HasBytes | FlowTraits.Dropped), (flow.Start, flow.Bytes, flow.Traits));
    }

    [Fact]
    public void Flows_printed_as_events_have_no_time_and_are_refused() => Assert.Contains(
        "print it with -o long",
        RefusalOf($"{Events}1970-01-01 01:00:00.000 INVALID Ignore TCP {Ports} 0.0.0.0:0 60 0"));
}
