using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Host.Settings;

/// <summary>Rules such as "192.0.2.7" or "from 192.0.2.0/28 to 100.64.0.0/16 udp port 161".</summary>
internal static class IgnoreRuleParser
{
    public const string Syntax = "[[from] CIDR] [to CIDR] [PROTOCOL] [port N[-M]]";

    private const StringSplitOptions TrimmedNonEmpty =
        StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    public static IReadOnlyList<IgnoredTraffic> Parse(string text) =>
        [.. text.Split(',', TrimmedNonEmpty).Select(ParseRule)];

    private static IgnoredTraffic ParseRule(string rule)
    {
        var traffic = new IgnoredTraffic();
        var words = new Queue<string>(rule.ToLowerInvariant().Split([' ', '\t'], TrimmedNonEmpty));
        string ValueOf(string word) => words.TryDequeue(out var value)
            ? value
            : throw new FormatException($"'{rule}' ends after '{word}'; a rule is {Syntax}");

        while (words.TryDequeue(out var word))
        {
            traffic = word switch
            {
                "from" when traffic.From is null => traffic with { From = PrefixOf(ValueOf(word)) },
                "to" when traffic.To is null => traffic with { To = PrefixOf(ValueOf(word)) },
                "port" when traffic.Ports is null => traffic with { Ports = PortsOf(ValueOf(word)) },
                _ when traffic.From is null && Prefix.TryParse(word, out var from) => traffic with { From = from },
                _ when traffic.Protocol is null && IpProtocol.TryParse(word, out var protocol) =>
                    traffic with { Protocol = protocol },
                _ => throw new FormatException($"'{word}' is not expected in '{rule}'; a rule is {Syntax}"),
            };
        }

        return traffic;
    }

    private static Prefix PrefixOf(string text) => Prefix.TryParse(text, out var prefix)
        ? prefix
        : throw new FormatException($"'{text}' is not an address or a prefix such as 192.0.2.0/24");

    private static (ushort First, ushort Last) PortsOf(string text)
    {
        var ends = text.Split('-', count: 2);
        var first = ValueParser.WholeNumber(ends[0], 0, ushort.MaxValue);
        return ((ushort)first, (ushort)ValueParser.WholeNumber(ends[^1], first, ushort.MaxValue));
    }
}
