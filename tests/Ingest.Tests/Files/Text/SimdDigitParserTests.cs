using System.Globalization;
using Anomaly.Core;
using CsCheck;

namespace Anomaly.Ingest.Tests;

public sealed class SimdDigitParserTests
{
    /// <summary>With characters whose lower byte or half-byte is that of a digit or a point.</summary>
    private static readonly Gen<string> Rest = Gen.String[Gen.Char["0123456789..,:/ a\u0131\u012E"], 0, 24];

    [Fact]
    public void A_number_is_read_as_the_scalar_parser_reads_it() =>
        Gen.Select(Gen.String[Gen.Char['0', '9'], 0, 9], Rest, string.Concat).Holds(
            text =>
            {
                var digits = string.Concat(text.TakeWhile(char.IsAsciiDigit));
                var length = SimdDigitParser.ReadNumber(text, out var number);

                Assert.Equal(digits.Length < 8 && text.Length >= 8 ? digits.Length : 0, length);
                Assert.True(length == 0 || number == long.Parse(digits, CultureInfo.InvariantCulture));
            },
            count: 20_000);

    [Fact]
    public void An_address_is_read_as_the_scalar_parser_reads_it() =>
        Gen.Select(Gen.Int[0, 300].Array[3, 5], Rest, (parts, rest) => string.Join('.', parts) + rest).Holds(
            text =>
            {
                var run = string.Concat(text.TakeWhile(each => each == '.' || char.IsAsciiDigit(each)));
                var isAddress = Address.TryParse(run, out var expected) && text.Length >= 16;
                var length = SimdDigitParser.ReadIpv4(text, out var address);

                Assert.Equal(isAddress ? run.Length : 0, length);
                Assert.True(length == 0 || Address.FromV4(address) == expected);
            },
            count: 20_000);
}
