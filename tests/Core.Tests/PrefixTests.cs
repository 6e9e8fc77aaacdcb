using System.Net;

namespace Anomaly.Core.Tests;

public sealed class PrefixTests
{
    [Fact]
    public void Clears_the_host_bits_as_the_framework_does() => AddressGenerators.WithLength.Holds(drawn =>
    {
        var expected = new IPNetwork(drawn.Address, drawn.Length);
        var prefix = Prefix.Parse($"{drawn.Address}/{drawn.Length}");

        Assert.Equal(expected.BaseAddress.ToCore(), prefix.First);
        Assert.Equal(expected.PrefixLength, prefix.Length);
        Assert.Equal(prefix.IsHost ? drawn.Address.ToString() : expected.ToString(), prefix.ToString());
    });

    [Fact]
    public void Contains_what_the_framework_says() => AddressGenerators.Neighbours.Holds(pair =>
    {
        var expected = new IPNetwork(pair.First, pair.Length).Contains(pair.Second);
        var prefix = new Prefix(pair.First.ToCore(), pair.Length);
        var host = Prefix.Host(pair.Second.ToCore());

        Assert.Equal(expected, prefix.Contains(host.First));
        Assert.Equal(expected, prefix.Contains(host));
        Assert.Equal(expected, prefix.Overlaps(host));
        Assert.Equal(expected, host.Overlaps(prefix));
    });

    [Fact]
    public void The_cover_ends_at_the_first_bit_that_differs() => AddressGenerators.Neighbours.Holds(pair =>
    {
        var prefix = new Prefix(pair.First.ToCore(), pair.Length);
        var host = Prefix.Host(pair.Second.ToCore());
        var expected = new Prefix(prefix.First, Math.Min(pair.Bit, pair.Length));

        Assert.Equal(expected, prefix.Cover(host));
        Assert.Equal(expected, host.Cover(prefix));
    });

    [Fact]
    public void The_halves_divide_their_parent() => AddressGenerators.Neighbours.Holds(pair =>
    {
        var (first, second) = (pair.First.ToCore(), pair.Second.ToCore());
        var (lower, upper) = first < second ? (first, second) : (second, first);
        var parent = new Prefix(first, pair.Bit);

        Assert.Equal(new Prefix(lower, pair.Bit + 1), parent.LowerHalf);
        Assert.Equal(new Prefix(upper, pair.Bit + 1), parent.UpperHalf);
        Assert.Equal(parent, parent.UpperHalf.Parent);
        Assert.False(parent.LowerHalf.Contains(parent));
    });

    [Fact]
    public void The_families_have_nothing_in_common()
    {
        var allV4 = Prefix.Parse("0.0.0.0/0");
        var allV6 = Prefix.Parse("::/0");

        Assert.False(allV6.Contains(Address.Parse("192.0.2.1")));
        Assert.False(allV4.Contains(Address.Parse("::1")));
        Assert.False(allV4.Overlaps(allV6));
        Assert.Null(allV4.Cover(allV6));
    }

    [Theory]
    [InlineData("192.0.2.77", "192.0.2.0/24")]
    [InlineData("2001:db8:1:2::3", "2001:db8:1::/48")]
    public void A_subnet_is_the_smallest_routed_block(string address, string expected) =>
        Assert.Equal(Prefix.Parse(expected), Prefix.SubnetOf(Address.Parse(address)));

    [Theory]
    [InlineData("192.0.2.1", 32)]
    [InlineData("2001:db8::1", 128)]
    public void A_bare_address_is_a_host(string text, int length) =>
        Assert.Equal(new Prefix(Address.Parse(text), length), Prefix.Parse(text));

    [Theory]
    [InlineData("")]
    [InlineData("/24")]
    [InlineData("192.0.2.0/")]
    [InlineData("192.0.2.0/33")]
    [InlineData("192.0.2.0/-1")]
    [InlineData("192.0.2.0/ 24")]
    [InlineData("192.0.2.0/24/8")]
    [InlineData("2001:db8::/129")]
    public void Refuses_what_is_no_prefix(string text)
    {
        Assert.False(Prefix.TryParse(text, out _));
        Assert.Contains($"'{text}'", Assert.Throws<FormatException>(() => Prefix.Parse(text)).Message);
    }

    [Theory]
    [InlineData("192.0.2.1", -1)]
    [InlineData("192.0.2.1", 33)]
    [InlineData("2001:db8::1", 129)]
    public void Refuses_a_length_outside_the_family(string address, int length) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new Prefix(Address.Parse(address), length));
}
