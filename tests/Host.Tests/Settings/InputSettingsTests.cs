namespace Anomaly.Host.Tests;

public sealed class InputSettingsTests
{
    private const string TwoExporters = """
        start,src_ip,dst_ip,packets,sampling,exporter
        2026-03-02T14:00:00Z,198.51.100.9,100.64.3.7,100,100,192.0.2.1
        2026-03-02T14:00:00Z,198.51.100.9,100.64.3.7,100,100,192.0.2.2
        """;

    [Fact]
    public async Task An_exporters_own_rate_wins_over_the_general_one()
    {
        var output = await new InProcessCli { Input = TwoExporters }.OutputAsync(
            "flows", "-", "--summary", "--format", "json", "--sampling", "10", "--exporter-sampling", "192.0.2.2=7");

        Assert.Contains("\"packets\":17,", output);
    }

    [Fact]
    public async Task AS_numbers_come_from_the_named_file()
    {
        using var folder = new ScratchFolder();
        var table = folder.Write("as.csv", "198.51.100.0/24,64501\n");

        var output = await new InProcessCli { Input = TwoExporters }.OutputAsync(
            "flows", "-", "--format", "json", "--asn", table);

        Assert.Contains("\"src_as\":64501,\"dst_as\":0,", output);
    }

    [Theory]
    [InlineData("dmy", "2026-02-01T14:00:00.000Z")]
    [InlineData("mdy", "2026-01-02T14:00:00.000Z")]
    public async Task The_date_order_settles_what_the_input_cannot(string order, string start)
    {
        var cli = new InProcessCli { Input = "start,src_ip,dst_ip\n01/02/2026 14:00,198.51.100.9,100.64.3.7\n" };

        Assert.Contains("--date-order", (await cli.RunAsync("flows", "-")).Error);
        Assert.Contains(start, await cli.OutputAsync("flows", "-", "--date-order", order));
    }

    [Fact]
    public async Task Our_own_JSON_reads_back_the_same()
    {
        var json = await new InProcessCli { Input = TestInputs.OneFlow }.OutputAsync("flows", "-", "--format", "json");

        Assert.Equal(
            TestInputs.OneFlow, await new InProcessCli { Input = json }.OutputAsync("flows", "-", "--format", "csv"));
    }

    [Theory]
    [InlineData("csv", "time,'=cmd<b>\n2026-03-02T14:00:00.000Z,1.5\n")]
    [InlineData("json", "{\"time\":\"2026-03-02T14:00:00.000Z\",\"=cmd\\u003Cb\\u003E\":1.5}\n")]
    public async Task The_name_of_a_series_column_stays_text(string format, string beginning)
    {
        var cli = new InProcessCli { Input = "time,=cmd<b>\n2026-03-02T14:00:00Z,1.5\n2026-03-02T14:05:00Z,2\n" };

        Assert.StartsWith(beginning, await cli.OutputAsync("flows", "-", "--format", format));
    }
}
