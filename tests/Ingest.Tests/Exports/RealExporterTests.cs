using System.Globalization;

namespace Anomaly.Ingest.Tests;

public sealed class RealExporterTests
{
    [SharedDataFact]
    public void Real_exporters_give_their_totals_and_first_records()
    {
        var lines = File.ReadLines(SharedData.PathOf("exporters/expected.tsv"));
        var table = lines.Select(line => line.Split('\t')).ToList();
        var cases = table.Skip(1).Select(row => table[0].Zip(row).ToDictionary()).ToList();

        Assert.NotEmpty(cases);
        Assert.All(cases, AssertMatches);
    }

    [SharedDataTheory]
    [InlineData("softflowd-ipfix-init-time.pcap")]
    [InlineData("unnamed-sflow-counters-only.pcap")]
    [InlineData("unnamed-v9-data-before-template.pcap")]
    public void Odd_numbering_counters_and_early_data_are_no_problem(string file)
    {
        var outcome = Read(file);

        Assert.Equal("", outcome.Skipped);
        Assert.Empty(outcome.Report.Warnings);
    }

    [SharedDataFact]
    public void A_collector_s_ipfix_file_gives_its_totals()
    {
        var report = ReadOutcome.Of(ReadOutcome.Files(SharedData.PathOf("data/formats/ipfixcol2.ipfix"))).Report;

        Assert.Equal((3979, 56_695, 49_001_404), (report.Records, report.Packets, report.Bytes));
        Assert.Equal((1_438_603_694_029, 1_438_603_898_594), (report.Start, report.End));
        Assert.Empty(report.Warnings);
    }

    private static ReadOutcome Read(string file, ReadOptions? options = null) =>
        ReadOutcome.Of(ReadOutcome.Files(SharedData.PathOf($"exporters/{file}")), options);

    private static void AssertMatches(Dictionary<string, string> expected)
    {
        var (flows, report) = Read(expected["file"]);
        var unscaled = Read(expected["file"], new ReadOptions { Sampling = 1 }).Report;
        var first = flows.FirstOrDefault();
        var actual = new Dictionary<string, object?>
        {
            ["records"] = report.Records,
            ["raw_packets"] = unscaled.Packets ?? 0,
            ["raw_bytes"] = unscaled.Bytes ?? 0,
            ["packets"] = report.Packets ?? 0,
            ["bytes"] = report.Bytes ?? 0,
            ["sampling"] = flows.All(flow => flow.Sampling == first.Sampling) ? Math.Max(1, first.Sampling) : "mixed",
            ["first_src"] = first.Source,
            ["first_dst"] = first.Destination,
            ["first_sport"] = first.SourcePort,
            ["first_dport"] = first.DestinationPort,
            ["first_proto"] = first.Protocol,
        };

        // The sum as exported includes the repeats.
        if (report.Skipped.ContainsKey("repeated-event"))
        {
            actual.Remove("raw_bytes");
        }

        foreach (var (column, value) in actual.Where(pair => expected[pair.Key] != ""))
        {
            Assert.Equal($"{column} {expected[column]}", $"{column} {value}");
        }

        if (DateTimeOffset.TryParse(expected["first_end_utc"], CultureInfo.InvariantCulture, out var end))
        {
            Assert.InRange((first.End / 1000) - end.ToUnixTimeSeconds(), -1, 1);
        }
    }
}
