using CsCheck;

namespace Anomaly.Ingest.Tests;

/// <summary>After its first block a table is read by the fast parser, which must agree with the general one.</summary>
public sealed class LongTableTests
{
    private const string Header =
        "start,end,src_ip,dst_ip,src_port,dst_port,protocol,packets,bytes,tcp_flags,src_as,dst_as,sampling,exporter,x";

    private const string Row =
        "2026-03-02T14:02:07.120Z,2026-03-02T14:02:09.500Z,198.51.100.9,100.64.3.7,1,2,tcp,30,1400,18,1,2,10,::1,y";

    private static readonly string[] OddCells =
    [
        "", "-", "0", "1", "65535", "65536", "4294967296", "12345678", "9999999999999999999", "1.0", " 7", "udp",
        "ICMP", "010.0.0.1", "1.2.3.256", "1.2.3.4:80", "2001:db8::1", "::ffff:1.2.3.4", "\"5\"", "\"a,b\"",
        "AS7", "SA",
        "1772460128", "2026-03-02 14:02:08", "2026-03-02T14:02:60.000Z", "2026-03-02T15:02:08+01:00", "1,2", "n/a",
    ];

    /// <summary>More than a block.</summary>
    private static readonly string[] Filler = [.. Enumerable.Repeat(Row, 1300)];

    [Fact]
    public void A_row_means_the_same_wherever_it_stands() =>
        Gen.Select(Gen.Int[0, 14], Gen.Int[0, OddCells.Length - 1]).Array[1, 2].Holds(
            changes =>
            {
                var cells = Row.Split(',');
                Array.ForEach(changes, change => cells[change.Item1] = OddCells[change.Item2]);
                var odd = string.Join(',', cells);

                var early = ReadOutcome.Of(string.Join('\n', [Header, Row, odd, Row]));
                var late = ReadOutcome.Of(string.Join('\n', [Header, .. Filler, odd, Row]));

                Assert.Equal(early.Flows[1..], late.Flows[Filler.Length..]);
                Assert.Equal(early.Skipped, late.Skipped);
            },
            count: 600);

    [Fact]
    public void A_bad_line_is_named_by_its_number_wherever_the_blocks_cut_the_line_ends() =>
        Assert.All(Enumerable.Range(0, Row.Length + 2), padding =>
        {
            string[] lines = [Header, Row + new string('y', padding), .. Filler, "nonsense", .. Filler];

            var outcome = ReadOutcome.Of(string.Join("\r\n", lines));

            Assert.Equal(1 + (2 * Filler.Length), outcome.Flows.Count);
            Assert.Contains($":{Filler.Length + 3}:", Assert.Single(outcome.Report.Warnings), StringComparison.Ordinal);
        });

    [Fact]
    public void A_joined_file_is_read_by_its_own_header_even_where_it_was_read_ahead()
    {
        var swapped = Header.Replace("src_port,dst_port", "dst_port,src_port", StringComparison.Ordinal);

        var flows = ReadOutcome.Of(string.Join('\n', [Header, .. Filler, swapped, .. Filler, .. Filler])).Flows;

        Assert.Equal([new(1, 1300), new(2, 2600)], flows.CountBy(flow => (int)flow.SourcePort));
    }
}
