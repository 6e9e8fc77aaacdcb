using System.Globalization;
using System.Text.RegularExpressions;
using Anomaly.Core;
using Anomaly.Detectors.Alarms;

namespace Anomaly.Host.Detecting;

/// <summary>A limit as the operator writes it, such as "hosting network udp 2Gbit/s always".</summary>
/// <param name="Group">The group that the rule applies to, if it names one.</param>
internal sealed partial record LimitSetting(string Text, string? Group, RateLimit Limit)
{
    public const string Syntax = "[GROUP|CIDR] [host|network] [PROTOCOL] RATE [always]";

    public static IReadOnlyList<LimitSetting> ParseList(string text) =>
        [.. text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(Parse)];

    /// <summary>The defaults come first, so that a rule for the same traffic overrides them.</summary>
    public static IReadOnlyList<RateLimit> Resolve(
        IEnumerable<LimitSetting> rules,
        IReadOnlyList<Prefix> networks,
        IReadOnlyDictionary<string, IReadOnlyList<Prefix>> groups)
    {
        // An "always" limit defaults to --networks, or it would also apply to the external servers that our users use.
        IReadOnlyList<Prefix>? WithinOf(LimitSetting rule) => rule switch
        {
            { Group: { } name } => groups.GetValueOrDefault(name) ?? [],
            { Limit.Within: { } prefixes } => prefixes,
            { Limit.IsPerNetwork: true } => networks,
            _ => rule.Limit.IsUnconditional && networks.Count > 0 ? networks : null,
        };

        return [.. RateLimit.Defaults, .. rules.Select(rule => rule.Limit with { Within = WithinOf(rule) })];
    }

    /// <summary>An error if the rule needs a group or --networks that is not configured; otherwise null.</summary>
    public string? FaultWith(IReadOnlyList<Prefix> networks, IEnumerable<string> groups) => this switch
    {
        { Group: { } name } when !groups.Contains(name) =>
            $"limits: '{name}' in '{Text}' is neither one of the --groups nor a protocol",
        { Group: null, Limit: { IsPerNetwork: true, Within: null } } when networks.Count == 0 =>
            $"limits: '{Text}' needs --networks, a group or a prefix",
        _ => null,
    };

    private static LimitSetting Parse(string text)
    {
        var match = RulePattern().Match(text);
        var number = match.Success ? double.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture) : 0;
        if (number is not (> 0 and < 1e15))
        {
            throw new FormatException($"'{text}' is not {Syntax}, with a rate such as 20kpps, 1.5Gbit/s or 500flows/s");
        }

        var scale = Math.Pow(1000, "KMGT".IndexOf(match.Groups["scale"].Value.ToUpperInvariant().PadRight(1)[0]) + 1);
        var unit = char.ToUpperInvariant(match.Groups["unit"].Value[0]) switch
        {
            'P' => LimitUnit.Packets,
            'B' => LimitUnit.Bits,
            _ => LimitUnit.Flows,
        };
        var limit = new RateLimit(unit, number * scale) { IsUnconditional = match.Groups["always"].Success };
        return match.Groups["word"].Captures
            .Aggregate(new LimitSetting(text, null, limit), (rule, word) => rule.With(word.Value));
    }

    [GeneratedRegex(
        @"^((?<word>\S+)\s+)*?(?<number>[0-9]+(\.[0-9]+)?)\s*(?<scale>[kmgt]?)"
            + @"(?<unit>pps|bit/s|bps|flows/s)(?<always>\s+always)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex RulePattern();

    private LimitSetting With(string word)
    {
        var hasPlace = Group is not null || Limit.Within is not null;
        return word.ToUpperInvariant() switch
        {
            "HOST" => this,
            "NETWORK" => this with { Limit = Limit with { IsPerNetwork = true } },
            _ when Limit.Protocol is null && IpProtocol.TryParse(word, out var protocol) =>
                this with { Limit = Limit with { Protocol = protocol } },
            _ when hasPlace => throw new FormatException($"'{word}' is not expected in '{Text}'; a rule is {Syntax}"),
            _ when Prefix.TryParse(word, out var prefix) => this with { Limit = Limit with { Within = [prefix] } },
            _ => this with { Group = word },
        };
    }
}
