using Anomaly.Core;

namespace Anomaly.Mitigation.Bgp;

/// <summary>A community of RFC 1997 (A:B), or a large one of RFC 8092 (A:B:C).</summary>
internal sealed record BgpCommunity(string Text, bool IsLarge)
{
    private static readonly Dictionary<string, string> WellKnown = new(StringComparer.OrdinalIgnoreCase)
    {
        ["blackhole"] = "65535:666",
        ["no-export"] = "65535:65281",
        ["no-advertise"] = "65535:65282",
    };

    /// <summary>RFC 7999.</summary>
    public static BgpCommunity Blackhole { get; } = Parse("blackhole");

    public static IReadOnlyList<BgpCommunity> ParseList(string text) =>
        text == "none" ? [] : [.. text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).Select(Parse)];

    private static BgpCommunity Parse(string text)
    {
        var parts = WellKnown.GetValueOrDefault(text, text).Split(':');
        if (parts.Length is not (2 or 3))
        {
            var names = string.Join(", ", WellKnown.Keys);
            throw new FormatException($"'{text}' is not a community such as 64500:666, 64500:0:666 or one of {names}");
        }

        var isLarge = parts.Length == 3;
        var numbers = parts.Select(part => ValueParser.WholeNumber(part, 0, isLarge ? uint.MaxValue : ushort.MaxValue));
        return new BgpCommunity(string.Join(':', numbers), isLarge);
    }
}
