using System.Text.Json;
using System.Text.Json.Serialization;

namespace Anomaly.Ingest.Live;

/// <summary>The templates and sampling rates of all exporters, as they are stored: versioned JSON.</summary>
internal sealed record SavedTemplatesAndRates(int Version, IReadOnlyList<SavedObservationDomain> Domains)
{
    private const int CurrentVersion = 1;

    private static readonly JsonSerializerOptions Json = new()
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

    public static SavedTemplatesAndRates Of(IReadOnlyList<SavedObservationDomain> domains) =>
        new(CurrentVersion, domains);

    /// <exception cref="InvalidDataException">It is damaged, or of another version.</exception>
    public static SavedTemplatesAndRates Parse(byte[] bytes)
    {
        try
        {
            if (JsonSerializer.Deserialize<VersionHeader>(bytes, Json)
                is { Version: not CurrentVersion and var version })
            {
                throw new InvalidDataException($"they have version {version}, and {CurrentVersion} is needed");
            }

            var announcements = JsonSerializer.Deserialize<SavedTemplatesAndRates>(bytes, Json);
            return announcements?.Domains.All(domain => domain?.IsValid() == true) == true
                ? announcements
                : throw new InvalidDataException("they hold an impossible exporter, template or rate");
        }
        catch (JsonException damage)
        {
            throw new InvalidDataException($"they are damaged at byte {damage.BytePositionInLine}", damage);
        }
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, Json);

    private sealed record VersionHeader(int Version);
}
