using System.Text.Json;
using System.Text.Json.Serialization;

namespace Anomaly.Ingest.Live;

/// <summary>Reads the collector's stored state, whose version is checked before the rest is read.</summary>
internal static class VersionedJson
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        IgnoreReadOnlyProperties = true,
        Converters =
        {
            new JsonStringEnumConverter<ExportProtocol>(),
            new JsonStringEnumConverter<SamplingRateScope>(),
        },
    };

    /// <exception cref="InvalidDataException">It is damaged, or of another version.</exception>
    public static T? Parse<T>(byte[] bytes, int version)
    {
        try
        {
            if (JsonSerializer.Deserialize<VersionHeader>(bytes, Options) is { } header && header.Version != version)
            {
                throw new InvalidDataException($"they have version {header.Version}, and {version} is needed");
            }

            return JsonSerializer.Deserialize<T>(bytes, Options);
        }
        catch (JsonException damage)
        {
            throw new InvalidDataException($"they are damaged at byte {damage.BytePositionInLine}", damage);
        }
    }

    private sealed record VersionHeader(int Version);
}
