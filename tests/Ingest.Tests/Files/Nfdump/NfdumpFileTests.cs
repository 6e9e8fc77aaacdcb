using Anomaly.Core;
using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.NfdumpFileBuilder;

namespace Anomaly.Ingest.Tests;

public sealed class NfdumpFileTests
{
    public static TheoryData<int, string> Kinds { get; } = new()
    {
        { 1, "none" }, { 1, "lzo" }, { 1, "lz4" }, { 1, "bzip2" },
        { 2, "none" }, { 2, "lzo" }, { 2, "lz4" }, { 2, "bzip2" }, { 2, "zstd" },
    };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_layout_and_compression_gives_the_same_flows(int layout, string compression)
    {
        var outcome = ReadOutcome.Of(File(layout, compression, Records(layout), Records(layout, "2001:db8::1", "::2")));

        var expected = new Flow
        {
            Start = Start,
            End = Start + 2500,
            Source = Address.Parse("198.51.100.9"),
            Destination = Address.Parse("100.64.3.7"),
            Exporter = Address.Parse("192.0.2.1"),
            Packets = 300,
            Bytes = 140_400,
            SourceAs = 64501,
            DestinationAs = 64500,
            Sampling = 100,
            SourcePort = 443,
            DestinationPort = 41820,
            Protocol = 6,
            TcpFlags = TcpControl.Syn | TcpControl.Ack,
            Traits = FlowTraits.HasCounts,
        };
        Assert.Equal(expected, outcome.Flows[0]);
        Assert.Equal(Address.Parse("2001:db8::1"), outcome.Flows[2].Source);
        Assert.Equal((2, 1000, 296_800), (outcome.Report.Records, outcome.Report.Packets, outcome.Report.Bytes));
        Assert.Empty(outcome.Report.Warnings);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Mutated_files_give_plausible_flows_or_a_refusal(int layout, string compression) =>
        InputMutator.AssertHarmless(File(layout, compression, Records(layout), Records(layout, "::1", "::2")));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_truncated_file_gives_what_it_has(int layout, string compression)
    {
        var report = ReadOutcome.Of(File(layout, compression, Records(layout), Records(layout))[..^20]).Report;

        Assert.Equal(1, report.Records);
        Assert.Contains("ends inside block 2", Assert.Single(report.Warnings));
    }

    [Fact]
    public void A_given_rate_replaces_the_files_own()
    {
        var flow = ReadOutcome.Of(File(2, "none", Records(2)), new ReadOptions { Sampling = 1000 }).Flows[0];

        Assert.Equal((1000u, 3000), (flow.Sampling, flow.Packets));
    }

    [Fact]
    public void A_block_that_expands_past_the_limit_is_skipped()
    {
        var outcome = ReadOutcome.Of(File(2, "zstd", new byte[NfdumpBlockReader.MaxLength + 1], Records(2)));

        Assert.Equal((1, "malformed-block=1"), (outcome.Report.Records, outcome.Skipped));
    }

    [Fact]
    public void Samplers_past_the_limit_are_counted()
    {
        var samplers = Join(Enumerable.Range(0, NfdumpExporterTable.MaxSamplers + 3).Select(id => Sampler(id, 2)));

        Assert.Equal("too-many-samplers=3", ReadOutcome.Of(File(2, "none", samplers, Records(2))).Skipped);
    }

    [Theory]
    [InlineData(2, 3, "layout 3")]
    [InlineData(16, 9, "compression 9")]
    [InlineData(17, 1, "encrypted")]
    public void What_cannot_be_read_is_refused_by_name(int offset, byte value, string cause)
    {
        var file = File(2, "none", Records(2));
        file[offset] = value;

        Assert.Contains(cause, Assert.Throws<InputException>(() => ReadOutcome.Of(file)).Message);
    }

    [Theory]
    [InlineData("13 6162 6400 110000", "ababab")] // a match of four that overlaps itself
    [InlineData("13 6162 0500 63 110000", "ababc")] // a match of two, then a literal
    [InlineData("12 61 2300 00 110000", "aaaaaa")] // the distance in two bytes
    [InlineData("12 61 2340 00 110000", null)] // a match from before the start
    [InlineData("12 61 2000 01 0000 110000", null)] // more than the output holds
    [InlineData("12 61 1100", null)] // no end
    public void Lzo_copies_matches_within_bounds(string hex, string? expected)
    {
        var output = new byte[64];

        var isValid = Lzo1x.TryDecompress(Convert.FromHexString(hex.Replace(" ", "")), output, out var length);

        Assert.Equal(expected, isValid ? System.Text.Encoding.ASCII.GetString(output, 0, length) : null);
    }
}
