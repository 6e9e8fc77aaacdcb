using System.Net;
using System.Net.Sockets;
using System.Text;
using CsCheck;

namespace Anomaly.Core.Tests;

public sealed class AddressTests
{
    [Fact]
    public void Reads_and_writes_what_the_framework_writes() => AddressGenerators.Any.Holds(expected =>
    {
        var address = Address.Parse(expected.ToString());

        Assert.Equal(expected.ToCore(), address);
        Assert.Equal(expected.ToString(), address.ToString());
        Assert.Equal(expected.AddressFamily == AddressFamily.InterNetwork, address.IsV4);
    });

    [Fact]
    public void Reads_IPv6_written_in_full_and_in_capitals() => AddressGenerators.V6.Holds(expected =>
    {
        var text = string.Join(':', expected.GetAddressBytes().Chunk(2).Select(Convert.ToHexString));

        Assert.True(Address.TryParse(Encoding.UTF8.GetBytes(text), out var address));
        Assert.Equal(expected.ToCore(), address);
    });

    [Fact]
    public void Agrees_with_the_framework_on_which_texts_are_IPv6()
    {
        string[] pieces = ["1:", "ab:", "0:", "1:2:3:", ":", "::", "::", "f00d", "12345", "1.2.3.4", "g"];
        var texts = Gen.Int[0, pieces.Length - 1].Array[1, 7]
            .Select(drawn => string.Concat(drawn.Select(index => pieces[index])))
            .Where(text => text.Contains(':'));

        texts.Holds(text =>
        {
            var expected = IPAddress.TryParse(text, out var reference) ? reference.ToCore() : (Address?)null;

            Assert.Equal(expected, Address.TryParse(text, out var address) ? address : null);
        });
    }

    [Fact]
    public void Orders_as_the_bytes_do() => AddressGenerators.Neighbours.Holds(pair =>
    {
        var expected = pair.First.GetAddressBytes().AsSpan().SequenceCompareTo(pair.Second.GetAddressBytes());
        var (first, second) = (pair.First.ToCore(), pair.Second.ToCore());

        Assert.Equal(Math.Sign(expected), Math.Sign(first.CompareTo(second)));
        Assert.Equal([expected < 0, expected < 0], new[] { first < second, first <= second });
        Assert.Equal([expected > 0, expected > 0], new[] { first > second, first >= second });
    });

    [Fact]
    public void A_difference_of_one_bit_changes_the_hash() => AddressGenerators.Neighbours.Holds(pair =>
        Assert.NotEqual(pair.First.ToCore().Hash(), pair.Second.ToCore().Hash()));

    [Theory]
    [InlineData("010.001.000.099", "10.1.0.99")]
    [InlineData("::ffff:192.0.2.1", "192.0.2.1")]
    [InlineData("64:ff9b::192.0.2.1", "64:ff9b::c000:201")]
    [InlineData("1:2:3:4:5:6:7::", "1:2:3:4:5:6:7:0")]
    [InlineData("0000:0000:0000:0000:0000:ffff:192.168.100.200", "192.168.100.200")]
    public void Reads_other_spellings(string text, string canonical) =>
        Assert.Equal(canonical, Address.Parse(text).ToString());

    [Theory]
    [InlineData("")]
    [InlineData("443")]
    [InlineData("1.2.3")]
    [InlineData("1.2.3.")]
    [InlineData("1.2.3.4.5")]
    [InlineData("1.2.3.256")]
    [InlineData("1.2.3.0004")]
    [InlineData(" 1.2.3.4")]
    [InlineData("1.2.3.4:80")]
    [InlineData("1.2.3.٤")]
    [InlineData("1::2::3")]
    [InlineData("1.2.3.4::")]
    [InlineData("1:2:3:4:5:6:7:8:9")]
    [InlineData("1:2:3:4::5:6:7:8")]
    [InlineData("0000:0000:0000:0000:0000:ffff:192.168.100.2000")]
    public void Refuses_what_is_no_address(string text)
    {
        Assert.False(Address.TryParse(text, out _));
        Assert.Contains($"'{text}'", Assert.Throws<FormatException>(() => Address.Parse(text)).Message);
    }

    [Theory]
    [InlineData("::", true)]
    [InlineData("0.0.0.0", true)]
    [InlineData("::1", false)]
    [InlineData("0.0.0.1", false)]
    [InlineData("1::", false)]
    [InlineData("1::ffff:0:0", false)]
    public void Only_the_zero_addresses_are_unspecified(string text, bool expected) =>
        Assert.Equal(expected, Address.Parse(text).IsUnspecified);
}
