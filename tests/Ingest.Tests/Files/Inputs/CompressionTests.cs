using static Anomaly.Ingest.Tests.SampleInputs;

namespace Anomaly.Ingest.Tests;

public sealed class CompressionTests
{
    private static readonly string Table = Csv(Enumerable.Range(0, 20_000));

    [Theory]
    [InlineData("gzip")]
    [InlineData("zstd")]
    public void Joined_members_are_read_as_one_stream(string method)
    {
        var outcome = ReadOutcome.Of(
            BigEndianBytes.Join(Compress(method, Table[..1000]), Compress(method, Table[1000..])));

        Assert.Equal(ReadOutcome.Of(Table).Flows, outcome.Flows);
        Assert.Empty(outcome.Report.Warnings);
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("zstd")]
    public void A_truncated_stream_gives_its_whole_lines_and_a_warning(string method)
    {
        var compressed = Compress(method, Table);

        var outcome = ReadOutcome.Of(compressed[..(compressed.Length * 3 / 4)]);

        Assert.InRange(outcome.Flows.Count, 5000, 19_999);
        Assert.Equal(ReadOutcome.Of(Table).Flows[..outcome.Flows.Count], outcome.Flows);
        Assert.Equal(
            $"standard input: the {method} stream is truncated; the data before that point was read",
            outcome.Report.Warnings[^1]);
    }

    [Fact]
    public void Gzip_that_lacks_only_its_last_bytes_is_noticed()
    {
        var compressed = Compress("gzip", Csv(1, 2, 3));

        Assert.All(Enumerable.Range(1, 8), missing =>
        {
            var outcome = ReadOutcome.Of(compressed[..^missing]);
            Assert.Equal(3, outcome.Flows.Count);
            Assert.Contains("truncated", Assert.Single(outcome.Report.Warnings));
        });
    }

    [Fact]
    public void Padding_after_gzip_is_no_damage()
    {
        var outcome = ReadOutcome.Of(BigEndianBytes.Join(Compress("gzip", Csv(1)), new byte[512]));

        Assert.Single(outcome.Flows);
        Assert.Empty(outcome.Report.Warnings);
    }

    [Fact]
    public void Zstd_may_begin_with_a_skippable_frame() =>
        Assert.Single(ReadOutcome.Of([0x50, 0x2A, 0x4D, 0x18, 1, 0, 0, 0, 7, .. Compress("zstd", Csv(1))]).Flows);

    [Fact]
    public void A_stream_that_is_damaged_from_the_start_is_refused()
    {
        var refusal = Assert.Throws<InputException>(() => ReadOutcome.Of([0x1F, 0x8B, .. "not deflate at all"u8]));

        Assert.Equal("standard input: the gzip stream is damaged", refusal.Message);
    }
}
