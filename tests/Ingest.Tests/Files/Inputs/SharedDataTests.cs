namespace Anomaly.Ingest.Tests;

public sealed class SharedDataTests
{
    [SharedDataFact]
    public void The_synthetic_link_gives_its_totals()
    {
        var inputs = ReadOutcome.Files(SharedData.PathOf("synthetic/isp-link.pcap.zst"));

        var report = TimeOrder.TryStream(inputs, new CallbackSink(() => { }), new ReadOptions(), default);

        Assert.NotNull(report);
        Assert.Equal((903_774, 2_116_730_000, 1_584_827_791_000), (report.Records, report.Packets, report.Bytes));
        Assert.Empty(report.Warnings);
    }

    [SharedDataTheory]
    [InlineData("flows/darpa-w1-tue.csv.gz", 32_011, null, null)]
    [InlineData("flows/darpa-w4-tue.csv.gz", 25_131, null, null)]
    [InlineData("flows/darpa-w5-tue.csv.gz", 24_135, null, null)]
    [InlineData("flows/zeek-host-72h", 105_918, 814_029L, 252_212_294L)]
    [InlineData("formats/zeek-tab.conn.log", 766, 4680L, 492_993L)]
    public void Public_logs_are_read_with_nothing_skipped(string path, long records, long? packets, long? bytes)
    {
        var report = ReadOutcome.Of(ReadOutcome.Files(SharedData.PathOf($"data/{path}"))).Report;

        Assert.Equal((records, packets, bytes), (report.Records, report.Packets, report.Bytes));
        Assert.Empty(report.Warnings);
    }
}
