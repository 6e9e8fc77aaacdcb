using System.Text.Json;
using System.Text.Json.Serialization;
using Anomaly.Core;

namespace Anomaly.Mitigation.Persistence;

/// <summary>The JSON format of bans and related state. Renaming a stored type or member needs a migration.</summary>
internal static class BanJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        IgnoreReadOnlyProperties = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new PrefixConverter(), new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static string Write(object state) => JsonSerializer.Serialize(state, Options);

    /// <returns>Null if it is damaged.</returns>
    public static T? Read<T>(string body)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize<T>(body, Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed class PrefixConverter : JsonConverter<Prefix>
    {
        public override Prefix Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Prefix.TryParse(reader.GetString(), out var prefix) ? prefix : throw new JsonException();

        public override void Write(Utf8JsonWriter writer, Prefix value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
