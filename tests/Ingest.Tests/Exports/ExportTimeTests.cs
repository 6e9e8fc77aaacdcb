using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class ExportTimeTests
{
    private const long NtpNow = ((Now / 1000) + 2_208_988_800) << 32;
    private const long NtpSecond = 1L << 32;

    [Theory]
    [InlineData(150, (Now / 1000) - 9, 151, (Now / 1000) - 2, -9000, -2000)]
    [InlineData(152, Now - 9120, 153, Now - 2001, -9120, -2001)]
    [InlineData(153, Now - 9120, 152, Now - 2001, -9120, -2001)]
    [InlineData(154, NtpNow - (9 * NtpSecond), 155, NtpNow + (NtpSecond * 120 / 1000), -9000, 120)]
    [InlineData(156, NtpNow - (NtpSecond / 2), 157, NtpNow, -500, 0)]
    [InlineData(158, 9_000_000, 159, 0, -9000, 0)]
    [InlineData(152, Now - 9000, 161, 500, -9000, -8500)]
    [InlineData(153, Now - 9000, 162, 500_000, -9500, -9000)]
    [InlineData(152, Now - 9000, 323, Now - 40, -9000, -40)]
    [InlineData(152, 0, 323, Now - 40, -40, -40)]
    [InlineData(22, 70_000, 21, 72_500, -2500, 0)]
    [InlineData(1, 0, 2, 0, 0, 0)]
    public void Each_encoding_gives_times_around_the_export(
        int first, long value, int second, long other, long start, long end)
    {
        TemplateField[] cells =
            [.. TemplateField.Endpoints, TemplateField.Of(first, value, 8), TemplateField.Of(second, other, 8)];

        Assert.Equal((start, end), TimesOf(Ipfix(IpfixFlows(cells))));
    }

    [Fact]
    public void Ipfix_uptimes_count_from_the_boot_time_in_an_option_or_in_the_record()
    {
        TemplateField[] cells = [.. TemplateField.Endpoints, TemplateField.Of(22, 1000), TemplateField.Of(21, 4000)];
        var boot = TemplateField.Of(160, Now - 60_000, 8);

        Assert.Equal(
            (-59_000, -56_000), TimesOf(Ipfix(IpfixOptions([TemplateField.Of(143, 1), boot]), IpfixFlows(cells))));
        Assert.Equal((-59_000, -56_000), TimesOf(Ipfix(IpfixFlows([.. cells, boot]))));
    }

    [Fact]
    public void Uptime_may_wrap_during_a_flow() =>
        Assert.Equal((-2750, -250), TimesOf(V5(uptime: 1000, 0, V5Record(first: (1L << 32) - 2000, last: 500))));

    [Theory]
    [InlineData(Now - (32L * 86_400_000), Now, "implausible-duration=1")]
    [InlineData(Now, -1, "implausible-time=1")]
    public void Implausible_times_are_skipped(long start, long end, string skipped)
    {
        var datagram = Ipfix(
            IpfixFlows([.. TemplateField.Endpoints, TemplateField.Of(152, start, 8), TemplateField.Of(153, end, 8)]));

        Assert.Equal(skipped, ReadOutcome.Of(PcapBuilder.Of(datagram)).Skipped);
    }

    private static (long Start, long End) TimesOf(byte[] datagram)
    {
        var flow = Assert.Single(ReadOutcome.Of(PcapBuilder.Of(datagram)).Flows);
        return (flow.Start - Now, flow.End - Now);
    }
}
