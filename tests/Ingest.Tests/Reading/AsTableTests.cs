using Anomaly.Core;

namespace Anomaly.Ingest.Tests;

public sealed class AsTableTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("network,autonomous_system_number,name\n192.0.2.0/24,64500,\"A, Inc.\"\n2001:db8::/32,64501,B\n")]
    [InlineData("192.0.2.0\t192.0.2.255\t64500\tZZ\n2001:db8::\t2001:db8:ffff::\t64501\tZZ\n")]
    [InlineData("# comment\r\n3221225984;3221226239;AS64500\r\n\r\n2001:db8::/32;AS64501")]
    [InlineData("192.0.2.0 24 64500_64502\n2001:db8:: 32 64501\n")]
    [InlineData("\"3221225984\",\"3221226239\",\"192.0.2.0/24\",\"64500\"\n\"1\",\"2\",\"2001:db8::/32\",\"64501\"\n")]
    public void Tables_of_prefixes_and_of_ranges_are_read(string text) =>
        AssertKnowsBothNetworks(AsTable.Load(_folder.Write("as", text)));

    [Fact]
    public void A_MaxMind_database_is_read()
    {
        var database = MaxMindFileBuilder.Of(("192.0.2.0/24", 64_500), ("2001:db8::/32", 64_501));

        AssertKnowsBothNetworks(AsTable.Load(_folder.Write("as", database)));
    }

    [Fact]
    public void The_longest_prefix_counts()
    {
        var random = new Random(3);
        Address Draw() => Address.FromV4(0x0A00_0000 + (uint)random.Next(4096));
        var prefixes = Enumerable.Range(0, 150)
            .Select(_ => new Prefix(Draw(), random.Next(22, 33)))
            .Distinct()
            .ToList();
        var rows = prefixes.Select((prefix, index) => $"{prefix.First}/{prefix.Length},{index + 1}\n");
        var table = AsTable.Load(_folder.Write("as", string.Concat(rows)));
        var networks = new NetworkSet(prefixes);

        Assert.All(Enumerable.Range(0, 3000).Select(_ => Draw()), address => Assert.Equal(
            networks.NarrowestAround(address) is { } prefix ? prefixes.IndexOf(prefix) + 1 : 0,
            (int)table.SystemOf(address)));
    }

    [Fact]
    public void The_inputs_own_numbers_come_first()
    {
        var options = new ReadOptions { AutonomousSystems = AsTable.Load(_folder.Write("as", "192.0.2.0/24,64500")) };

        var outcome = ReadOutcome.Of(
            "start,src_ip,dst_ip,src_as\n2026-03-02T14:02:07Z,192.0.2.1,192.0.2.2,7\n", options);

        Assert.Equal((7u, 64_500u), (outcome.Flows[0].SourceAs, outcome.Flows[0].DestinationAs));
    }

    [Theory]
    [InlineData("192.0.2.0/24,64500\n192.0.3.0/33,64501\n", "as:2: expected a prefix or a range")]
    [InlineData("hello\n", "neither a valid MaxMind DB nor a table")]
    public void A_bad_file_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => AsTable.Load(_folder.Write("as", text))).Message);

    private static void AssertKnowsBothNetworks(AsTable table)
    {
        string[] addresses = ["192.0.1.255", "192.0.2.0", "192.0.2.255", "192.0.3.0", "2001:db8::1", "2001:db9::"];

        Assert.Equal([0u, 64_500, 64_500, 0, 64_501, 0], addresses.Select(text => table.SystemOf(Address.Parse(text))));
    }
}
