using System.Buffers;
using System.Text.Json;
using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Host.Output;
using Anomaly.Mitigation.Filters;
using Anomaly.Storage.Incidents;

namespace Anomaly.Host.Storage.Routes;

/// <summary>Writes the API's incident responses: the same record as "detect", plus details for one incident.</summary>
internal static class IncidentResponses
{
    public static byte[] Record(Incident incident) => ObjectOf(json => IncidentJson.WriteFields(json, incident));

    public static byte[] Page(IncidentPage page) => ObjectOf(json =>
    {
        json.WriteStartArray("incidents");
        foreach (var stored in page.Incidents)
        {
            json.WriteRawValue(Record(stored.Incident), skipInputValidation: true);
        }

        json.WriteEndArray();
        json.WriteString("next", page.Next is { } next ? IncidentQuery.TextOf(next) : null);
        if (page.IsPartial)
        {
            json.WriteBoolean("partial", true);
        }
    });

    public static byte[] Detail(StoredIncident stored) => ObjectOf(json =>
    {
        IncidentJson.WriteFields(json, stored.Incident);
        json.WriteBoolean("vouched", stored.Incident.IsVouched);
        json.WritePropertyName("profile");
        JsonSerializer.Serialize(json, ProfileView.Of(stored.Incident.Profile), ApiJson.Options);
        json.WritePropertyName("verdict");
        JsonSerializer.Serialize(json, VerdictView.Of(stored), ApiJson.Options);
        json.WritePropertyName("filters");
        JsonSerializer.Serialize(json, AttackFilters.Of(stored.Incident), ApiJson.Options);
    });

    public static byte[] SampleFlows(IncidentProfile? profile, OutputFormat format)
    {
        using var output = new MemoryStream();
        var printer = new FlowPrinter(format, output);
        foreach (var flow in profile?.SampleFlows ?? [])
        {
            printer.Print(flow);
        }

        printer.Flush();
        return output.ToArray();
    }

    private static byte[] ObjectOf(Action<Utf8JsonWriter> writeFields)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }
}
