using static Anomaly.Ingest.Tests.BigEndianBytes;

namespace Anomaly.Ingest.Tests;

// Alone, because other tests would take buffers from the shared pools.
[Collection(nameof(ReadAllocationTests))]
public sealed class CaptureMutationTests
{
    private static readonly byte[] Syn = PcapBuilder.Ipv4(PcapBuilder.Tcp(2), protocol: 6);

    private static readonly byte[][] Frames =
    [
        Join(new byte[12], U16(0x88A8), U16(1), U16(0x8100), U16(2), U16(0x0800), Syn),
        Join(new byte[12], U16(0x8847), U32(0x1040), U32(0x2140), new byte[16], U16(0x0800), Syn),
        Join(
            new byte[12], U16(0x8864), new byte[6], U16(0x21),
            PcapBuilder.Ipv4(PcapBuilder.Udp([1]), fragment: 0x2000)),
        Join(
            new byte[12], U16(0x86DD),
            PcapBuilder.Ipv6(Join([44, 0], new byte[6], [58, 0, 0, 1], U32(7), [128, 0]), "2001:db8::7", 0)),
    ];

    [Theory]
    [InlineData("pcap")]
    [InlineData("pcapng")]
    public void A_mutated_capture_gives_plausible_flows_or_a_refusal_in_bounded_memory(string format)
    {
        var original = format == "pcap" ? new PcapBuilder().WithFrames(Frames) : BuildPcapng();
        var random = new Random(11);
        Assert.Equal(Frames.Length, ReadOutcome.Of(original).Report.Packets);
        for (var round = 0; round < 1500; round++)
        {
            var mutant = Mutate(original, random);
            var before = GC.GetAllocatedBytesForCurrentThread();

            // The sink checks each flow.
            var failure = Xunit.Record.Exception(() => ReadOutcome.Of(mutant));

            var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(failure is null or InputException, $"{Convert.ToHexString(mutant)}: {failure}");
            Assert.True(allocated < 32 << 20, $"{Convert.ToHexString(mutant)}: {allocated} bytes");
        }
    }

    [Fact]
    public void A_mutated_frame_gives_headers_or_none_on_every_link_type()
    {
        var random = new Random(12);
        var linkTypes = Enum.GetValues<LinkType>();
        for (var round = 0; round < 20_000; round++)
        {
            var mutant = Mutate(Frames[round % Frames.Length], random)[random.Next(2)..];
            foreach (var linkType in linkTypes)
            {
                Assert.True(!PacketHeaders.TryRead(mutant, linkType, out var headers) || headers.IpLength >= 20);
            }
        }
    }

    [Fact]
    public void More_packets_allocate_no_more_memory()
    {
        var (few, many) = (BuildFlood(4000), BuildFlood(24_000));

        var extra = BytesAllocatedBy(many) - BytesAllocatedBy(few);

        Assert.True(extra < 4000, $"20,000 more packets allocated {extra} bytes");
    }

    private static byte[] BuildFlood(int packets) =>
        PcapBuilder.OfPackets(
            Enumerable.Range(0, packets).Select(n => (n * 100L, PcapBuilder.Ipv4(PcapBuilder.Udp([1], n)))));

    private static long BytesAllocatedBy(byte[] capture) => Allocation.BytesOf(() =>
        ReadOutcome.Piped(capture).Read(new CallbackSink(() => { }), new ReadOptions(), CancellationToken.None));

    private static byte[] BuildPcapng()
    {
        var (little, big) = (new PcapngBuilder(), new PcapngBuilder(IsBigEndian: true));
        return Join(
            little.Section(), little.Interface(1, 9, 1000), little.Enhanced(0, 5, Frames[0]), little.Simple(Frames[1]),
            big.Section(), big.Interface(1, 0x8A), big.Obsolete(0, 6, Frames[2]), big.Enhanced(0, 7, Frames[3]));
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        var mutant = original.ToArray();
        for (var changes = random.Next(1, 5); changes > 0; changes--)
        {
            byte[] replacements = [0, 255, (byte)random.Next(256), original[random.Next(original.Length)]];
            mutant[random.Next(mutant.Length)] = replacements[random.Next(replacements.Length)];
        }

        return random.Next(5) == 0 ? mutant[..random.Next(1, mutant.Length)] : mutant;
    }
}
