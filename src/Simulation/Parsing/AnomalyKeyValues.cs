using System.Globalization;
using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// The "key=value" items of one anomaly. Each kind reads the keys that it knows; any other key is an error.
/// </summary>
internal sealed class AnomalyKeyValues(IncidentKind kind)
{
    private const double MaxShare = 100;

    private readonly Dictionary<string, string> _given = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _knownKeys = [];

    public IncidentKind Kind => kind;

    public void Add(string key, string value)
    {
        if (!_given.TryAdd(key, value))
        {
            throw Fault($"'{key}' is given twice");
        }
    }

    /// <summary>An offset from the link's start, or a time.</summary>
    public (TimeSpan Offset, DateTimeOffset? Time) TakeStart() =>
        Take<(TimeSpan, DateTimeOffset?)>("at", text => text.Contains('-', StringComparison.Ordinal)
            ? (TimeSpan.Zero, ValueParser.Time(text))
            : (ValueParser.Duration(text, "0s", "366d"), null))
        ?? throw Fault("it needs a start, such as at=90m or at=2026-03-02T14:00Z");

    public TimeSpan? TakeDuration(string key) => Take(key, text => ValueParser.Duration(text, "1s", "366d"));

    public double? TakeShare() => Take("share", Share);

    public ulong? TakeNumber(string key, ulong most) => Take(key, text => ValueParser.WholeNumber(text, 1, most));

    /// <summary>The first of the choices is the default.</summary>
    public T TakeChoice<T>(string key)
        where T : struct, Enum => Take(key, ValueParser.Choice<T>) ?? default;

    public Address? TakeAddress(string key) => Take(key, text =>
        Address.TryParse(text, out var address) ? address : throw new FormatException($"'{text}' is not an address"));

    public Prefix? TakePrefix(string key) => Take(key, text => Prefix.TryParse(text, out var prefix)
        ? prefix
        : throw new FormatException($"'{text}' is not an address or a prefix"));

    public void RefuseTheRest()
    {
        if (_given.Keys.FirstOrDefault() is { } unknown)
        {
            throw Fault($"'{unknown}' is not one of {string.Join(", ", _knownKeys)}");
        }
    }

    private static double Share(string text)
    {
        var (digits, whole) = text.EndsWith('%') ? (text[..^1], 100) : (text, 1);
        return double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
            && number / whole is > 0 and <= MaxShare
                ? number / whole
                : throw new FormatException($"'{text}' is not a share such as 0.1 or 10%, up to {MaxShare}");
    }

    private T? Take<T>(string key, Func<string, T> parse)
        where T : struct
    {
        _knownKeys.Add(key);
        try
        {
            return _given.Remove(key, out var text) ? parse(text) : null;
        }
        catch (FormatException invalid)
        {
            throw Fault($"{key}: {invalid.Message}");
        }
    }

    private FormatException Fault(string problem) => new($"{WireName.Of(kind)}: {problem}");
}
