using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class IpfixFileTests
{
    private static readonly byte[] First = Ipfix(IpfixFlows(TemplateField.Endpoints));
    private static readonly byte[] Later = Ipfix(Data(256, TemplateField.Endpoints));

    [Fact]
    public void Messages_follow_one_another() =>
        Assert.Equal(3, ReadOutcome.Of(Join(Ipfix(), Later, First, Numbered(Later, 2))).Report.Records);

    [Theory]
    [InlineData("000A", "truncated")]
    [InlineData("000A0040FFFF", "truncated")]
    [InlineData("000A0003", "damaged")]
    [InlineData("00090040", "damaged")]
    public void A_file_that_breaks_off_gives_what_it_has(string tail, string state)
    {
        var report = ReadOutcome.Of(Join(First, Later, Convert.FromHexString(tail))).Report;

        Assert.Equal(2, report.Records);
        Assert.Equal(
            [$"standard input: the file is {state} at message 3; the data before that point was read"],
            report.Warnings);
    }

    [Fact]
    public void Templates_do_not_carry_over_to_another_file()
    {
        using var folder = new ScratchFolder();
        folder.Write("1", First);
        folder.Write("2", Later);

        Assert.Equal("unknown-template=1", ReadOutcome.Of(ReadOutcome.Files(folder.Root)).Skipped);
    }
}
