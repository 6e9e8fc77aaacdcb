using System.Text.Json;

namespace Anomaly.Core;

/// <summary>Writes incidents as JSON, one per line.</summary>
internal static class IncidentJson
{
    public static void WriteLines(IEnumerable<Incident> incidents, Stream output)
    {
        using var json = new Utf8JsonWriter(output);
        foreach (var incident in incidents)
        {
            json.WriteStartObject();
            WriteFields(json, incident);
            json.WriteEndObject();
            json.Flush();
            json.Reset();
            output.Write("\n"u8);
        }
    }

    /// <summary>Writes the fields into a JSON object that the caller opens and closes.</summary>
    public static void WriteFields(Utf8JsonWriter json, Incident incident)
    {
        foreach (var (name, value) in IncidentFields.All)
        {
            json.WritePropertyName(name);
            WriteValue(json, value(incident));
        }
    }

    private static void WriteValue(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case long number:
                json.WriteNumberValue(number);
                break;
            case IReadOnlyList<Vote> votes:
                WriteVotes(json, votes);
                break;
            case IReadOnlyList<AttackVector> vectors:
                WriteVectors(json, vectors);
                break;
            case Dictionary<string, IReadOnlyList<Fact>> evidence:
                WriteEvidence(json, evidence);
                break;
            default:
                json.WriteStringValue((string?)value);
                break;
        }
    }

    private static void WriteVectors(Utf8JsonWriter json, IReadOnlyList<AttackVector> vectors)
    {
        json.WriteStartArray();
        foreach (var vector in vectors)
        {
            json.WriteStartObject();
            foreach (var (name, value) in IncidentFields.OfVector)
            {
                json.WritePropertyName(name);
                WriteValue(json, value(vector));
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteEvidence(Utf8JsonWriter json, Dictionary<string, IReadOnlyList<Fact>> evidence)
    {
        json.WriteStartObject();
        foreach (var (method, facts) in evidence)
        {
            json.WriteStartObject(method);
            foreach (var fact in facts)
            {
                json.WriteString(fact.Name, fact.Value);
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteVotes(Utf8JsonWriter json, IReadOnlyList<Vote> votes)
    {
        json.WriteStartArray();
        foreach (var vote in votes)
        {
            json.WriteStartObject();
            json.WriteString("method", vote.Method);
            json.WriteNumber("score", vote.Score);
            json.WriteNumber("threshold", vote.Threshold);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
