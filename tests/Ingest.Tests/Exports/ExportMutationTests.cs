using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.ExportDatagrams;
using static Anomaly.Ingest.Tests.SflowDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class ExportMutationTests
{
    private static readonly TemplateField[] Event =
        [.. TemplateField.Endpoints, TemplateField.Of(233, 5, 1), TemplateField.Of(231, 9), TemplateField.Of(232, 9)];

    private static readonly Dictionary<string, byte[]> Originals = new()
    {
        ["v5"] = V5(Uptime, 10, V5Record(1, 2), V5Record(3, 4)),
        ["v9"] = V9(
            Data(256, Event), V9Options([TemplateField.Of(1, 0), TemplateField.Of(34, 100)]), V9Flows(Event, Event)),
        ["ipfix"] = Ipfix(
            IpfixOptions([TemplateField.Of(302, 1), TemplateField.Of(305, 1), TemplateField.Of(306, 9)]),
            IpfixFlows(
            [
                TemplateField.Variable(96, 3), TemplateField.Of(315, SampledFrame), TemplateField.Of(302, 1),
                TemplateField.Of(153, Now, 8),
            ])),
        ["sflow"] = Of(
            Counters, Sample(Header(), Gateway(1, 2)), ExpandedSample(Tagged(3, Words(60, 1, 1, 2, 8, 0, 0, 0)))),
    };

    public static TheoryData<string> Protocols => [.. Originals.Keys];

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Only_a_whole_export_is_well_formed(string protocol)
    {
        var original = Originals[protocol];

        Assert.True(ExportDecoder.IsWellFormed(original));
        Assert.False(ExportDecoder.IsWellFormed(original.AsSpan(..^5)));
        Assert.False(ExportDecoder.IsWellFormed([.. original, 1, 2, 3, 4]));
        Assert.False(ExportDecoder.IsWellFormed([.. original[..4], .. new byte[20]]));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Mutated_datagrams_give_plausible_flows_in_bounded_memory(string protocol)
    {
        const int Rounds = 5000;
        const int MaxBytesPerRound = 8192;
        var random = new Random(11);
        var run = new DecoderHarness();
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var round = 0; round < Rounds; round++)
        {
            var mutant = Mutate(Originals[protocol], random);

            // The sink checks each flow.
            ExportDecoder.IsWellFormed(mutant);
            run.Receive([mutant]);
        }

        var outcome = run.Finish();
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Rounds * MaxBytesPerRound);
        Assert.NotEmpty(outcome.Flows);
        Assert.Contains("malformed-datagram", outcome.Skipped);
    }

    [Theory]
    [InlineData("ipfix file")]
    [InlineData("fragments")]
    public void Mutated_files_give_plausible_flows_or_a_refusal(string kind)
    {
        var udp = PcapBuilder.Udp(Originals["v5"]);
        var original = kind == "ipfix file"
            ? Join(ExportDatagrams.Repeated(Originals["ipfix"], 2))
            : new PcapBuilder { LinkType = 101 }.WithFrames(
                PcapBuilder.Ipv4(udp, "192.0.2.7"), PcapBuilder.Ipv4(udp[64..], fragment: 8),
                PcapBuilder.Ipv4(udp[..64], fragment: 0x2000));
        var random = new Random(11);
        Assert.Equal("", ReadOutcome.Of(original).Skipped);
        for (var round = 0; round < 600; round++)
        {
            var mutant = Mutate(original, random);

            var failure = Xunit.Record.Exception(() => ReadOutcome.Of(mutant));

            Assert.True(failure is null or InputException, $"{Convert.ToHexString(mutant)}: {failure}");
        }
    }

    // Runs of extreme bytes make the lengths and counts that overflow.
    private static byte[] Mutate(byte[] original, Random random)
    {
        var mutant = original.ToArray();
        for (var changes = random.Next(1, 4); changes > 0; changes--)
        {
            byte[] values = [0, 255, (byte)random.Next(16), (byte)random.Next(256)];
            var start = random.Next(mutant.Length);
            var length = Math.Min(random.Next(1, 5), mutant.Length - start);
            mutant.AsSpan(start, length).Fill(values[random.Next(values.Length)]);
        }

        return random.Next(5) == 0 ? mutant[..random.Next(mutant.Length)] : mutant;
    }
}
