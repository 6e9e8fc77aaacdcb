using System.Security.Cryptography;
using System.Text.Json.Serialization;
using Anomaly.Core;

namespace Anomaly.Alerting.Silences;

/// <summary>
/// A request to create a silence. Unknown fields are rejected, because ignoring a misspelt condition would silence
/// everything.
/// </summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record SilenceRequest
{
    private const int MaxTextLength = 200;
    private const int IdLength = 10;

    /// <summary>Such as "2h".</summary>
    public string? Duration { get; init; }

    /// <summary>Null for now.</summary>
    public string? Start { get; init; }

    public string? Comment { get; init; }

    public string? Prefix { get; init; }

    public string? Kind { get; init; }

    public string? Partition { get; init; }

    public static TimeSpan DurationOf(string text) => ValueParser.Duration(text, "1s", "90d");

    public static Prefix PrefixOf(string text) => Core.Prefix.TryParse(text, out var prefix)
        ? prefix
        : throw new FormatException($"'{text}' is not an address or a prefix such as 192.0.2.0/24");

    public static string TextOf(string text) => text.Trim() is { Length: > 0 and <= MaxTextLength } line
        ? AlertText.OneLine(line, MaxTextLength)
        : throw new FormatException($"expected a text of 1 to {MaxTextLength} characters");

    /// <exception cref="FormatException">Names the field that is wrong.</exception>
    public Silence ToSilence(string author, DateTimeOffset now)
    {
        var start = Start is null ? now : Field("start", Start, ValueParser.Time).ToUniversalTime();
        var end = start + Field("duration", Duration, DurationOf);
        if (end <= now)
        {
            throw new FormatException($"start: this silence would have ended at {AlertText.TimeOf(end)}");
        }

        var id = RandomNumberGenerator.GetHexString(IdLength, lowercase: true);
        return new Silence(id, start, end, Field("comment", Comment, TextOf), author)
        {
            Prefix = Prefix is null ? null : Field("prefix", Prefix, PrefixOf).ToString(),
            Kind = Kind is null ? null : Field("kind", Kind, ValueParser.Choice<IncidentKind>),
            Partition = Partition is null ? null : Field("partition", Partition, TextOf),
        };
    }

    private static T Field<T>(string name, string? text, Func<string, T> parse)
    {
        try
        {
            return parse(text ?? throw new FormatException("it is required"));
        }
        catch (FormatException invalid)
        {
            throw new FormatException($"{name}: {invalid.Message}");
        }
    }
}
