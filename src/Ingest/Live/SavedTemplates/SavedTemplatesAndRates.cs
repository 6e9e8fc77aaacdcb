using System.Text.Json;

namespace Anomaly.Ingest.Live;

/// <summary>The templates and sampling rates of all exporters, as they are stored: versioned JSON.</summary>
internal sealed record SavedTemplatesAndRates(int Version, IReadOnlyList<SavedObservationDomain> Domains)
{
    private const int CurrentVersion = 1;

    public static SavedTemplatesAndRates Of(IReadOnlyList<SavedObservationDomain> domains) =>
        new(CurrentVersion, domains);

    /// <exception cref="InvalidDataException">It is damaged, or of another version.</exception>
    public static SavedTemplatesAndRates Parse(byte[] bytes)
    {
        var announcements = VersionedJson.Parse<SavedTemplatesAndRates>(bytes, CurrentVersion);
        return announcements?.Domains.All(domain => domain?.IsValid() == true) == true
            ? announcements
            : throw new InvalidDataException("they hold an impossible exporter, template or rate");
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, VersionedJson.Options);
}
