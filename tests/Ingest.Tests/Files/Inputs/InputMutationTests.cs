using System.Text;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class InputMutationTests
{
    private static readonly TemplateField[] Biflow =
    [
        .. TemplateField.Endpoints, TemplateField.Variable(96, 5), TemplateField.Of(1, 900, 8),
        TemplateField.Enterprise(29305, 1, 70), TemplateField.Of(4, 1, 1), TemplateField.Of(152, Now, 8),
        TemplateField.Of(161, 40), TemplateField.Of(302, 1),
    ];

    private static readonly Dictionary<string, byte[]> Originals = new()
    {
        ["pcap"] = PcapBuilder.Of(
            V5(Uptime, 10, V5Record(1, 2)),
            V9(V9Options([TemplateField.Of(1, 0), TemplateField.Of(34, 100)])),
            V9(V9Flows([.. TemplateField.Endpoints, TemplateField.Of(2, 3), TemplateField.Of(21, 9)])),
            Ipfix(
                IpfixOptions([TemplateField.Of(302, 1), TemplateField.Of(305, 1), TemplateField.Of(306, 9)]),
                IpfixFlows(Biflow, Biflow))),
        ["csv"] = Encoding.UTF8.GetBytes("""
            start,end,src_ip,dst_ip,protocol,packets,sampling,note
            2026-03-02T14:02:07.120Z,2026-03-02 15:02:09+01:00,2001:db8::1,"::ffff:10.0.0.1",udp,3000,1000,"a,""b"
            1772460127.5,1772460129500,10.0.0.1,10.0.0.2,1,5,,
            """),
        ["zeek"] = Encoding.UTF8.GetBytes(
            SampleInputs.Zeek("1.5 C 10.0.0.1 8 10.0.0.2 0 icmp 0.25 SF ShAdF 1 40 1 40")),
        ["gzip"] = SampleInputs.Compress("gzip", SampleInputs.Csv(Enumerable.Range(0, 50))),
        ["zstd"] = SampleInputs.Compress("zstd", SampleInputs.Csv(Enumerable.Range(0, 50))),
    };

    [Theory]
    [InlineData("pcap")]
    [InlineData("csv")]
    [InlineData("zeek")]
    [InlineData("gzip")]
    [InlineData("zstd")]
    public void Mutated_input_gives_plausible_flows_or_a_refusal(string kind)
    {
        var random = new Random(7);
        Assert.Empty(ReadOutcome.Of(Originals[kind]).Report.Warnings);
        for (var round = 0; round < 600; round++)
        {
            var mutant = Mutate(Originals[kind], random);

            // The sink checks each flow.
            var failure = Xunit.Record.Exception(() => ReadOutcome.Of(mutant));

            Assert.True(failure is null or InputException, $"{Convert.ToHexString(mutant)}: {failure}");
        }
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        var mutant = original.ToArray();
        for (var changes = random.Next(1, 5); changes > 0; changes--)
        {
            byte[] replacements = [0, 255, (byte)random.Next(256), original[random.Next(original.Length)]];
            mutant[random.Next(mutant.Length)] = replacements[random.Next(replacements.Length)];
        }

        return random.Next(5) == 0 ? mutant[..random.Next(mutant.Length)] : mutant;
    }
}
