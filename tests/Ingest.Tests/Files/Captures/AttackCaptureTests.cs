using System.Globalization;

namespace Anomaly.Ingest.Tests;

public sealed class AttackCaptureTests
{
    [SharedDataFact]
    public void Real_attacks_give_their_packets_bytes_and_duration()
    {
        var lines = File.ReadLines(SharedData.PathOf("data/attacks/expected.tsv"));
        var table = lines.Select(line => line.Split('\t')).ToList();
        var cases = table.Skip(1).Select(row => table[0].Zip(row).ToDictionary()).ToList();

        Assert.NotEmpty(cases);
        Assert.All(cases, AssertMatches);
    }

    private static void AssertMatches(Dictionary<string, string> expected)
    {
        var inputs = ReadOutcome.Files(SharedData.PathOf($"data/attacks/{expected["file"]}"));

        var report = TimeOrder.TryStream(inputs, new CallbackSink(() => { }), new ReadOptions(), default);

        Assert.NotNull(report);
        Assert.Equal((expected["packets"], expected["ip_bytes"]), ($"{report.Packets}", $"{report.Bytes}"));
        Assert.Equal(expected["frames"], $"{report.Packets + report.Skipped.Values.Sum()}");
        Assert.Empty(report.Warnings);

        // Both ends are cut to whole milliseconds.
        var duration = (long)(decimal.Parse(expected["duration_s"], CultureInfo.InvariantCulture) * 1000);
        Assert.InRange((report.End - report.Start).GetValueOrDefault(), duration - 1, duration + 1);
    }
}
