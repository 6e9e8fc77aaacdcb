namespace Anomaly.Host.Tests;

public sealed class FlowOutputTests
{
    [Fact]
    public async Task Csv_repeats_a_flow_exactly() =>
        Assert.Equal(TestInputs.OneFlow, await FlowsAsync(TestInputs.OneFlow, "--format", "csv"));

    [Fact]
    public async Task Csv_leaves_unknown_counts_empty_and_reads_them_back_so()
    {
        const string Expected = TestInputs.Header
            + "2026-03-02T14:00:00.000Z,2026-03-02T14:00:00.000Z,2001:db8::1,2001:db8::2,0,0,0,,,0,0,0,1,,0,0,false\n";

        Assert.Equal(Expected, await FlowsAsync(TestInputs.BareFlow, "--format", "csv"));
        Assert.Equal(Expected, await FlowsAsync(Expected, "--format", "csv"));
    }

    [Fact]
    public async Task Csv_of_the_whole_sample_survives_a_round_trip()
    {
        var simulated = await new InProcessCli().OutputAsync("simulate", "--sample");

        Assert.InRange(simulated.Count('\n'), 10_000, int.MaxValue);
        Assert.Equal(simulated, await FlowsAsync(simulated, "--format", "csv"));
    }

    [Fact]
    public async Task Json_has_the_csv_columns_as_keys()
    {
        const string Expected = """
            {"start":"2026-03-02T14:02:07.120Z","end":"2026-03-02T14:02:09.500Z","src_ip":"198.51.100.9",
            "dst_ip":"100.64.3.7","src_port":123,"dst_port":41820,"protocol":"udp","packets":3000,"bytes":1404000,
            "tcp_flags":0,"src_as":64501,"dst_as":64500,"sampling":1000,"exporter":"192.0.2.1",
            "in_if":7,"out_if":8,"dropped":true}
            """;

        Assert.Equal(Expected.ReplaceLineEndings("") + "\n", await FlowsAsync(TestInputs.OneFlow, "--format", "json"));
    }

    [Fact]
    public async Task Json_has_null_for_what_is_unknown()
    {
        var json = await FlowsAsync(TestInputs.BareFlow, "--format", "json");

        Assert.Contains("\"packets\":null,\"bytes\":null,", json);
        Assert.Contains("\"exporter\":null,", json);
    }

    [Fact]
    public async Task The_table_has_values_under_their_headings()
    {
        const string Expected =
            "start                     end                       src_ip           dst_ip           src_port  "
            + "dst_port  protocol  packets     bytes          tcp_flags  src_as  dst_as  sampling  exporter         "
            + "in_if  out_if  dropped\n"
            + "2026-03-02T14:02:07.120Z  2026-03-02T14:02:09.500Z  198.51.100.9     100.64.3.7       123       "
            + "41820     udp       3000        1404000        0          64501   64500   1000      192.0.2.1        "
            + "7      8       true\n";

        Assert.Equal(Expected, await FlowsAsync(TestInputs.OneFlow));
    }

    [Theory]
    [InlineData("json", """
        {"records":1,"packets":3000,"bytes":1404000,
        """ + """
        "start":"2026-03-02T14:02:07.120Z","end":"2026-03-02T14:02:09.500Z","skipped":{"wrong-column-count":1}}
        """)]
    [InlineData("csv", """
        records,packets,bytes,start,end,skipped
        1,3000,1404000,2026-03-02T14:02:07.120Z,2026-03-02T14:02:09.500Z,1
        """)]
    [InlineData("table", """
        records  1
        packets  3000
        bytes    1404000
        start    2026-03-02T14:02:07.120Z
        end      2026-03-02T14:02:09.500Z
        skipped  1
        """)]
    public async Task The_summary_totals_what_was_read_and_skipped(string format, string expected)
    {
        var cli = new InProcessCli { Input = TestInputs.OneFlow + "not,a,flow\n" };

        var outcome = await cli.RunAsync("flows", "-", "--summary", "--format", format);

        Assert.Equal((0, expected + "\n"), (outcome.Status, outcome.Output));
    }

    private static Task<string> FlowsAsync(string input, params string[] flags) =>
        new InProcessCli { Input = input }.OutputAsync(["flows", "-", .. flags]);
}
