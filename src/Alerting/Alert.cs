using System.Text.Json;
using Anomaly.Core;

namespace Anomaly.Alerting;

internal enum AlertEvent
{
    Opened,
    Escalated,
    Ended,

    /// <summary>More incidents have opened than the rate limit allows to be sent.</summary>
    Storm,
    Test,
}

/// <summary>One event to notify the operator of. It is stored as JSON with each pending delivery.</summary>
internal sealed record Alert
{
    /// <summary>The same each time this event is sent, so that a receiver can recognize a duplicate.</summary>
    public required string Id { get; init; }

    public required AlertEvent Event { get; init; }

    public required DateTimeOffset Time { get; init; }

    public required Severity Severity { get; init; }

    public required string Summary { get; init; }

    /// <summary>The record of <see cref="IncidentFields"/>; null for a storm.</summary>
    public JsonElement? Incident { get; init; }

    /// <summary>The incident's labels at its opening alert. Its kind and target may have changed since.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();

    /// <summary>Each severity for which an alert about the incident has been sent.</summary>
    public IReadOnlyList<Severity> Severities { get; init; } = [];

    public static JsonElement RecordOf(Incident incident)
    {
        using var line = new MemoryStream();
        IncidentJson.WriteLines([incident], line);
        return JsonSerializer.Deserialize<JsonElement>(line.ToArray());
    }

    /// <summary>One field of the incident's record, as text; null if it has no value.</summary>
    public string? Field(string name) =>
        Incident?.GetProperty(name) is { ValueKind: not JsonValueKind.Null } value ? value.ToString() : null;
}
