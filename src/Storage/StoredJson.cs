using System.Text.Json;
using System.Text.Json.Serialization;
using Anomaly.Core;

namespace Anomaly.Storage;

/// <summary>
/// The JSON inside the tables. A property may be added to a stored type; any other change needs a new
/// <see cref="Format"/>, with a migration so that older programs refuse the database.
/// </summary>
internal static class StoredJson
{
    public const int Format = 1;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower),
            new TextConverter<Address>(Address.Parse),
            new TextConverter<Prefix>(Prefix.Parse),
        },
    };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    /// <returns>Null if it is damaged, or in a format that this version does not know.</returns>
    public static T? Read<T>(long format, string document)
        where T : class
    {
        try
        {
            return format == Format ? JsonSerializer.Deserialize<T>(document, Options) : null;
        }
        catch (Exception damage) when (damage is JsonException or FormatException)
        {
            return null;
        }
    }

    private sealed class TextConverter<T>(Func<string, T> parse) : JsonConverter<T>
        where T : struct
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            parse(reader.GetString() ?? "");

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
